"""Formulas, terms, multisets, the normal form and the ground step: what every part shares."""
