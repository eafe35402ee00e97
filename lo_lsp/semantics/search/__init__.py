"""The goal-directed search. It may be clever: the kernel checks all that it finds."""
