"""Whether the state equation has a solution in the integers, signs aside."""

from __future__ import annotations

import math
from fractions import Fraction

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.logic.formulas import Atom
from lo_lsp.semantics.logic.multisets import Counts
from lo_lsp.semantics.search.tasks import Task


def congruence_against(
    effects: list[Counts], wanted: Counts, meter: Meter
) -> Task[tuple[Counts, int] | None]:
    """Weights and a modulus that show `wanted` to be no whole combination of the effects.

    The effects are brought to echelon form by Euclid's steps, which keeps their lattice. If a
    pivot's multiplier for `wanted` is a fraction, the weights that read it off are the witness.
    """
    order = {place: rank for rank, place in enumerate(wanted)}
    pivots: dict[Atom, Counts] = {}
    for effect in effects:
        vector = {place: change for place, change in effect.items() if place in wanted}
        while vector:
            meter.tick(len(vector))
            yield
            place = min(vector, key=order.__getitem__)
            pivot = pivots.setdefault(place, vector)
            if pivot is vector:
                break
            vector = _less(vector, vector[place] // pivot[place], pivot)
            if place in vector:
                pivots[place], vector = vector, pivot
    rest = wanted
    places = sorted(pivots, key=order.__getitem__)
    for rank, place in enumerate(places):
        times, remainder = divmod(rest.get(place, 0), pivots[place][place])
        if remainder:
            return _witness(places[: rank + 1], pivots)
        rest = _less(rest, times, pivots[place])
    return None


def _witness(places: list[Atom], pivots: dict[Atom, Counts]) -> tuple[Counts, int]:
    """Weights under which the last pivot weighs 1 and each earlier one 0, in whole numbers."""
    weights: dict[Atom, Fraction] = {}
    for place in reversed(places):
        pivot = pivots[place]
        others = sum(weights.get(other, Fraction()) * change for other, change in pivot.items())
        weights[place] = Fraction((place == places[-1]) - others, pivot[place])
    modulus = math.lcm(*(weight.denominator for weight in weights.values()))
    whole = {place: int(weight * modulus) % modulus for place, weight in weights.items()}
    return {place: weight for place, weight in whole.items() if weight}, modulus


def _less(vector: Counts, times: int, other: Counts) -> Counts:
    changed = vector | {p: vector.get(p, 0) - times * count for p, count in other.items()}
    return {place: count for place, count in changed.items() if count}
