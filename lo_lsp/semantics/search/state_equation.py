"""The state equation for `one`: no choice of firing counts adds up to exactly the target."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence import StateEquation
from lo_lsp.semantics.logic import Atom, Multiset
from lo_lsp.semantics.multisets import Counts
from lo_lsp.semantics.rules import Rule
from lo_lsp.semantics.search.counting import Counting, Estimate, Infeasible
from lo_lsp.semantics.search.places import Places
from lo_lsp.semantics.search.tasks import Task


class ExactCounting:
    """It counts only the places that each rule changes by a known amount."""

    def __init__(self, start: Multiset, rules: Sequence[Rule], places: Places, meter: Meter) -> None:
        self._places = places
        self._meter = meter
        self._vague: set[Atom] = set()
        effects = []
        for rule in rules:
            for branch in rule.branches:
                gain, loss = places.gain(rule.head, branch), places.gain(branch, rule.head)
                self._vague.update(p for p in gain | loss if gain.get(p, 0) != -loss.get(p, 0))
                effects.append(gain)
        self._effects = [self._known(effect) for effect in effects]
        self._start = self._known(places.least(start))
        self._counting = Counting(self._effects, self._start, True, meter)

    def solve(self, atoms: Multiset) -> Estimate | Infeasible | None:
        least, most = self._places.least(atoms), self._places.most(atoms)
        return self._counting.solve(self._known(least), self._known(most))

    def refute(self, start: int, target: Rule) -> Task[StateEquation | None]:
        """First over the non-negative rationals, then over the integers."""
        answer = self.solve(target.head)
        if isinstance(answer, Infeasible):
            return StateEquation(start, (target.clause,), tuple(answer.weights.items()))
        least, most = self._places.least(target.head), self._places.most(target.head)
        fixed = [p for p in self._known(least | self._start | self._changed()) if least.get(p) == most.get(p)]
        wanted = {place: least.get(place, 0) - self._start.get(place, 0) for place in fixed}
        found = yield from _congruence(self._effects, wanted, self._meter)
        return found and StateEquation(start, (target.clause,), tuple(found[0].items()), found[1])

    def _changed(self) -> Counts:
        return {place: 1 for effect in self._effects for place in effect}

    def _known(self, counts: Counts) -> Counts:
        return {place: count for place, count in counts.items() if place not in self._vague}


def _congruence(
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
