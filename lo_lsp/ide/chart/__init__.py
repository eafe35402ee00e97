"""A run as a sequence chart: a lane for each party, and an arrow for each atom that changes hands.

Nothing is declared, and no predicate is known by name. `roles` reads the shapes of the rules,
`cast` follows the `parties` through the run, and `traffic` finds the arrows. `events` and `titles`
put them in words, as a `model`, which `layout` and `svg` draw.
"""
