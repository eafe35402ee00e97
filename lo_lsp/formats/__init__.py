"""Files as they are saved: encodings, Petri nets and certificates."""
