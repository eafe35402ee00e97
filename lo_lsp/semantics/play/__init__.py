"""Runs that a person or chance makes, a step at a time. No verdict rests on them."""
