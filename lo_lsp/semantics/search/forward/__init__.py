"""State by state from the start."""
