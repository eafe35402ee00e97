"""Runs of Petri nets, found by following the state equation."""
