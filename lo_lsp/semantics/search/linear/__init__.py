"""Linear arguments: the state equation, weights per name and congruences."""
