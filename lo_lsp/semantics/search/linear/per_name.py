"""Invariants per name: weights that no rule raises for any name, found by a small LP.

A weight belongs to a pattern with the name in one argument, or to a plain pattern, which counts
for every name. The LP's columns are the weights, the limit, and for each term of a rule an upper
bound on what the rule adds to it; several terms may stand for one name at once.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence import NAME, Bound
from lo_lsp.semantics.logic.formulas import Atom, Multiset, Term
from lo_lsp.semantics.logic.multisets import Counts
from lo_lsp.semantics.search.linear.cone import Cone
from lo_lsp.semantics.search.linear.places import Places, net_change
from lo_lsp.semantics.search.system import System

Load = dict[Term | None, Counts]
"""For each term as the name, and under None for all names alike, a count for each pattern."""
Row = dict[Atom | int, int]
"""Coefficients of a sum that must not exceed 0. An int stands for a helper column."""

LIMIT = 0
VERY_MANY = 100_000


class PerName:
    def __init__(self, system: System, places: Places, meter: Meter) -> None:
        self._system = system
        self._places = places
        self._meter = meter
        self._tried: set[frozenset[tuple[Atom, int]]] = set()
        self._learned: list[Bound] = []

    def known_bound(self, atoms: Multiset) -> Bound | None:
        demands = self._demands(atoms) if self._learned else ()
        return next((b for demand in demands for b in self._learned if _breaks(demand, b)), None)

    def new_bound(self, atoms: Multiset) -> Bound | None:
        for demand in self._demands(atoms):
            key = frozenset(item for item in demand.items() if item[0] in self._columns)
            if key not in self._tried:
                self._tried.add(key)
                if bound := self._solve({p: n for p, n in demand.items() if (p, n) in key}):
                    self._learned.append(bound)
                    return bound
        return None

    def all_bounds(self) -> Iterator[Bound]:
        """For each pattern that any invariant limits, the smallest that does."""
        for pattern in list(self._columns):
            if isinstance(pattern, tuple) and (bound := self._solve({pattern: VERY_MANY})):
                yield bound

    def _demands(self, atoms: Multiset) -> Iterator[Counts]:
        """For each term of a fact as the name, the patterns that the fact is sure to match."""
        load = self._load(atoms, surely=True)
        shared = load.pop(None)
        return (shared | counts for counts in load.values())

    def _solve(self, demand: Counts) -> Bound | None:
        values = self._invariants.gaining(_sum([demand], {LIMIT: -1}))
        if values is None:
            return None
        weights = tuple((key, n) for key, n in values.items() if isinstance(key, tuple))
        return Bound(weights, values.get(LIMIT, 0))

    @cached_property
    def _columns(self) -> dict[Atom | int, list[tuple[int, int]]]:
        columns: dict[Atom | int, list[tuple[int, int]]] = {LIMIT: []}
        for number, row in enumerate(self._rows):
            for key, coefficient in row.items():
                columns.setdefault(key, []).extend([(number, coefficient)] if coefficient else [])
        return columns

    @cached_property
    def _invariants(self) -> Cone[Atom | int]:
        return Cone(self._columns, len(self._rows), self._meter, lambda key: isinstance(key, tuple))

    @cached_property
    def _rows(self) -> list[Row]:
        at_start = self._load(self._system.start, surely=True)
        shared = at_start.pop(None)
        rows = [_sum([shared, counts], {LIMIT: -1}) for counts in ({}, *at_start.values())]
        helpers = LIMIT
        for rule in self._system.rules:
            for branch in rule.branches:
                self._meter.tick(10)
                gain = self._gain(rule.head, branch)
                for_all = gain.pop(None)
                for variable in rule.fresh:
                    rows.append(_sum([shared, for_all, gain.pop(variable, {})], {LIMIT: -1}))
                slack: dict[Term | None, int] = {}
                for term, counts in gain.items():
                    # Distinct constants are never the same name, so they share one helper.
                    group = None if isinstance(term, str) else term
                    helper = slack.setdefault(group, helpers := helpers + 1)
                    rows.append(_sum([counts], {helper: -1}))
                rows.append(_sum([for_all], dict.fromkeys(slack.values(), 1)))
        return rows

    def _gain(self, head: Multiset, branch: Multiset) -> Load:
        taken, given = net_change(head, branch)
        gain = self._load(given, surely=False)
        for term, counts in self._load(taken, surely=True).items():
            change = gain.setdefault(term, {})
            change.update({p: change.get(p, 0) - count for p, count in counts.items()})
        return gain

    def _load(self, atoms: Multiset, surely: bool) -> Load:
        load: Load = {None: {}}
        for atom, count in atoms:
            for place in self._places.surely(atom) if surely else self._places.possibly(atom):
                load[None][place] = load[None].get(place, 0) + count
                for position in range(1, len(atom)):
                    if isinstance(place[position], int):
                        pattern = (*place[:position], NAME, *place[position + 1 :])
                        counts = load.setdefault(atom[position], {})
                        counts[pattern] = counts.get(pattern, 0) + count
        return load


def _breaks(demand: Counts, bound: Bound) -> bool:
    return sum([weight * demand.get(pattern, 0) for pattern, weight in bound.weights]) > bound.limit


def _sum(parts: Iterable[Counts], helpers: dict[int, int]) -> Row:
    row: Row = dict(helpers.items())
    for counts in parts:
        for pattern, count in counts.items():
            row[pattern] = row.get(pattern, 0) + count
    return row
