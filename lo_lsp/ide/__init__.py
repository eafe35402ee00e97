"""Statements and verdicts to diagnostics, hovers, lenses and fixes, as plain data."""
