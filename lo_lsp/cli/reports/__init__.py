"""The forms in which `check` prints what it found."""
