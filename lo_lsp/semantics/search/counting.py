"""The state equation of the counting abstraction: start + effects × firings must meet a demand."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.logic import Atom
from lo_lsp.semantics.multisets import Counts
from lo_lsp.semantics.search.lp import NOISE, LinearProgram, whole_numbers


class Estimate(NamedTuple):
    """A lower bound on the steps from the start, and by the duals one for any nearby demand."""

    steps: float
    duals: Mapping[Atom, float]
    offset: float

    def steps_to(self, demand: Counts) -> float:
        duals = self.duals
        return self.offset + sum([duals[p] * n for p, n in demand.items() if p in duals])


class Infeasible(NamedTuple):
    """Weights that no step raises and the demand exceeds, checked in whole numbers."""

    weights: Counts
    at_start: int


class Counting:
    def __init__(self, effects: Iterable[Counts], start: Counts, exact: bool, meter: Meter) -> None:
        self._start = start
        self._exact = exact
        distinct = {frozenset(effect.items()): effect for effect in effects}.values()
        self._effects = [effect for effect in distinct if effect]
        self._changes: dict[Atom, list[tuple[int, int]]] = {place: [] for place in start}
        for column, effect in enumerate(self._effects):
            for place, change in effect.items():
                self._changes.setdefault(place, []).append((column, change))
        self._rows = {place: row for row, place in enumerate(self._changes)}
        self._demanded: dict[Atom, tuple[int, int]] = {}
        columns = [[(self._rows[p], n) for p, n in effect.items()] for effect in self._effects]
        ranges = [self._range(place, 0, 0) for place in self._rows]
        self._program = LinearProgram(columns, ranges, 1.0, meter)

    def solve(self, least: Counts, most: Counts) -> Estimate | Infeasible | None:
        """`most` matters only for an exact demand. None means that the solver was of no help."""
        for place in least:
            if place not in self._rows:
                return Infeasible({place: 1}, 0)
        demanded = {p: (least.get(p, 0), count) for p, count in most.items() if p in self._rows}
        for place in self._demanded | demanded:
            if self._demanded.get(place) != demanded.get(place):
                lower, upper = self._range(place, *demanded.get(place, (0, 0)))
                self._program.set_range(self._rows[place], lower, upper)
        self._demanded = demanded
        status = self._program.solve()
        if status == "infeasible":
            return self._explained(least, most)
        if status == "unsure":
            return None
        steps, duals = self._program.optimum(), self._by_place(self._program.row_duals())
        return Estimate(steps, duals, steps - Estimate(0, duals, 0).steps_to(least))

    def _range(self, place: Atom, least: int, most: int) -> tuple[float, float]:
        held = self._start.get(place, 0)
        return least - held, most - held if self._exact else math.inf

    def _by_place(self, values: Iterable[float]) -> dict[Atom, float]:
        return {p: v for p, v in zip(self._rows, values, strict=False) if v > NOISE or v < -NOISE}

    def _explained(self, least: Counts, most: Counts) -> Infeasible | None:
        weights = whole_numbers(self._by_place(self._program.dual_ray()))
        if not self._exact:
            weights = {place: weight for place, weight in weights.items() if weight > 0}
        gains: dict[int, int] = {}
        for place, weight in weights.items():
            for column, change in self._changes[place]:
                gains[column] = gains.get(column, 0) + weight * change
        at_start = sum(weights.get(place, 0) * count for place, count in self._start.items())
        demand = sum(w * (least if w > 0 else most).get(place, 0) for place, w in weights.items())
        holds = demand > at_start and max(gains.values(), default=0) <= 0
        return Infeasible(weights, at_start) if holds else None
