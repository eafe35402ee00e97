"""The state equation of the counting abstraction: start + effects × firings must meet a fact.

Its optimum is a lower bound on the steps from the start. When it has no solution, a linear
invariant says why, which is kept and rules out later facts without the solver.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence import Bound
from lo_lsp.semantics.logic.formulas import Atom, Multiset
from lo_lsp.semantics.logic.multisets import Counts, total
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.search.linear.cone import Cone
from lo_lsp.semantics.search.linear.lp import NOISE, LinearProgram
from lo_lsp.semantics.search.linear.places import Places

SLACK = 1e-6


class Estimate(NamedTuple):
    steps: float
    duals: Mapping[Atom, float]
    offset: float
    firings: Mapping[int, float]
    """The solution: how often each column fires."""


NO_ESTIMATE = Estimate(0.0, {}, 0.0, {})


def mirror(place: Atom) -> Atom:
    """A stand-in that counts the place's atoms as negative. No real place starts with a tuple."""
    return (place,)


def unmirrored(place: Atom, weight: int) -> tuple[Atom, int]:
    return (place[0], -weight) if isinstance(place[0], tuple) else (place, weight)


class Counting:
    """With `exact`, a place must come out at the fact's count, and weights may be negative.

    It is True for all places, or else names those that are so pinned.
    Where a step's effect on a place depends on its variables, the most that it can add must reach
    the count, and so must the most that it can take, which is counted at the place's `mirror`.
    """

    def __init__(
        self,
        start: Multiset,
        rules: Sequence[Rule],
        places: Places,
        exact: bool | frozenset[Atom],
        meter: Meter,
    ) -> None:
        self._places = places
        self._exact = exact
        self._meter = meter
        vague = places.vague(rules) if exact else []
        self._mirrors = {place: mirror(place) for place in vague if exact is True}
        self._inexact = {*vague, *self._mirrors.values()}
        self.start = self.demand(start)[0]
        self.effects: list[Counts] = []
        self._columns: dict[int, int] = {}
        distinct: dict[frozenset[tuple[Atom, int]], int] = {}
        for rule in rules:
            meter.tick(2)
            for branch in rule.branches:
                effect = places.gain(rule.head, branch)
                if self._mirrors:
                    effect |= self._mirrored(places.gain(branch, rule.head), 1)
                column = distinct.setdefault(frozenset(effect.items()), len(distinct))
                self._columns[id(rule)] = column
                if column == len(self.effects):
                    self.effects.append(effect)
        self._changes: dict[Atom, list[tuple[int, int]]] = {place: [] for place in self.start}
        for column, effect in enumerate(self.effects):
            for place, change in effect.items():
                self._changes.setdefault(place, []).append((column, change))
        self._rows = {place: row for row, place in enumerate(self._changes)}
        self._demanded: dict[Atom, tuple[int, int]] = {}
        self._learned: list[Bound] = []
        self._weights_at: dict[Atom, list[tuple[int, int]]] = {}
        columns = [[(self._rows[p], n) for p, n in effect.items()] for effect in self.effects]
        ranges = [self._range(place, 0, 0) for place in self._rows]
        self._program = LinearProgram(columns, ranges, 1.0, meter)

    def demand(self, atoms: Multiset) -> tuple[Counts, Counts]:
        """The least and the most that the fact asks of each place."""
        least = self._places.least(atoms)
        if not self._exact:
            return least, least
        most = self._places.most(atoms)
        mirrored = self._mirrored(most, -1)
        return least | mirrored, most | mirrored

    def known_bound(self, atoms: Multiset) -> Bound | None:
        least, most = self.demand(atoms)
        sums: dict[int, int] = {}
        for place, count in most.items():
            for index, weight in self._weights_at.get(place, ()):
                share = weight * (least.get(place, 0) if weight > 0 else count)
                sums[index] = sums.get(index, 0) + share
        return next((self._learned[n] for n in sums if sums[n] > self._learned[n].limit), None)

    def solve(self, atoms: Multiset) -> Estimate | Bound:
        least, most = self.demand(atoms)
        for place, count in least.items():
            if count > 0 and place not in self._rows:
                return Bound(((place, 1),), 0)
        demanded = {p: (least.get(p, 0), count) for p, count in most.items() if p in self._rows}
        for place in self._demanded | demanded:
            if self._demanded.get(place) != demanded.get(place):
                lower, upper = self._range(place, *demanded.get(place, (0, 0)))
                self._program.set_range(self._rows[place], lower, upper)
        self._demanded = demanded
        if self._program.solve() != "optimal":
            return self._learn() or NO_ESTIMATE
        steps, duals = self._program.optimum(), self._by_place(self._program.row_duals())
        offset = steps - sum(dual * least.get(place, 0) for place, dual in duals.items())
        firings = {n: x for n, x in enumerate(self._program.column_values()) if x > NOISE}
        return Estimate(steps, duals, offset, firings)

    def uses(self, estimate: Estimate, rule: Rule) -> float:
        """How often the solution fires the rule."""
        return estimate.firings.get(self._columns[id(rule)], 0.0)

    def by_duals(self, later: Estimate, atoms: Multiset) -> float:
        """A lower bound for a predecessor of the fact that `later` is for, without a solve."""
        duals, least = later.duals, self._places.least(atoms)
        steps = later.offset + sum([duals[p] * n for p, n in least.items() if p in duals])
        return max(steps, later.steps - 1)

    def inherited(self, later: Estimate, rule: Rule, atoms: Multiset) -> Estimate | None:
        """That solution less one firing of the rule is optimal, if it meets the predecessor."""
        if self.uses(later, rule) < 1 - SLACK:
            return None
        column = self._columns[id(rule)]
        firings = {**later.firings, column: later.firings[column] - 1}
        # No place may go below nothing, not even one that the predecessor does not mention.
        demand = dict.fromkeys(self.effects[column], 0) | self.demand(atoms)[0]
        for place, count in demand.items():
            made = sum([x * self.effects[n].get(place, 0) for n, x in firings.items()])
            if self.start.get(place, 0) + made < count - SLACK:
                return None
        return later._replace(steps=later.steps - 1, firings=firings)

    def _mirrored(self, counts: Counts, sign: int) -> Counts:
        return {self._mirrors[p]: sign * n for p, n in counts.items() if p in self._mirrors}

    def is_pinned(self, place: Atom) -> bool:
        named = self._exact if isinstance(self._exact, bool) else place in self._exact
        return named and place not in self._inexact

    def _range(self, place: Atom, least: int, most: int) -> tuple[float, float]:
        held = self.start.get(place, 0)
        return least - held, most - held if self.is_pinned(place) else math.inf

    def _by_place(self, values: Iterable[float]) -> dict[Atom, float]:
        return {p: v for p, v in zip(self._rows, values, strict=False) if v > NOISE or v < -NOISE}

    @cached_property
    def _invariants(self) -> Cone[tuple[Atom, int]]:
        """A place has a weight for each sign that it may take."""
        columns = {(place, 1): changes for place, changes in self._changes.items()}
        for place in filter(self.is_pinned, self._changes):
            columns[place, -1] = [(column, -change) for column, change in self._changes[place]]
        return Cone(columns, len(self.effects), self._meter)

    def _learn(self) -> Bound | None:
        """An invariant that the fact just demanded breaks."""
        gains = {}
        for place in self.start | self._demanded:
            least, most = self._demanded.get(place, (0, 0))
            gains[place, 1] = least - self.start.get(place, 0)
            if self.is_pinned(place):
                gains[place, -1] = self.start.get(place, 0) - most
        if (found := self._invariants.gaining(gains, expected=True)) is None:
            return None
        signed = total([(place, sign * weight) for (place, sign), weight in found.items()])
        weights = {place: weight for place, weight in signed.items() if weight}
        for place, weight in weights.items():
            self._weights_at.setdefault(place, []).append((len(self._learned), weight))
        limit = sum(weights.get(place, 0) * count for place, count in self.start.items())
        self._learned.append(Bound(tuple(weights.items()), limit))
        return self._learned[-1]
