"""A first-order system as a Petri net."""
