"""Backward search with facts that carry comparisons and absences, and that are guessed."""
