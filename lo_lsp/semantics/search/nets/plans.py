"""The state equation from any state of a net: how often each rule fires on the way to a target."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.logic.formulas import Atom
from lo_lsp.semantics.logic.multisets import Counts
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.search.linear.counting import SLACK
from lo_lsp.semantics.search.linear.lp import LinearProgram
from lo_lsp.semantics.search.linear.places import Places
from lo_lsp.semantics.search.nets.firing import Transition
from lo_lsp.semantics.search.runs.moves import MAX_STEPS

EACH_COST = 0.01
"""Of moving one token by an `each`, where a step costs 1."""


class Plan(NamedTuple):
    steps: float
    firings: dict[int, int]
    """By column, rounded up."""
    prices: dict[Atom, float]
    """How many steps one more token in a place saves, at most."""


class Planner:
    """Rules with the same effect share a column. `no` is ignored, and an `each` fires freely."""

    def __init__(self, rules: Sequence[Rule], meter: Meter) -> None:
        self._meter, gain = meter, Places().gain
        meter.tick(2 * len(rules))
        self.transitions = [Transition(rule, gain(rule.head, rule.branches[0])) for rule in rules]
        alike: dict[frozenset[tuple[Atom, int]], list[Transition]] = {}
        for transition in self.transitions:
            alike.setdefault(frozenset(transition.effect.items()), []).append(transition)
        self.columns = list(alike.values())
        sent = dict.fromkeys(each for rule in rules for each in rule.broadcasts)
        effects = [same[0].effect for same in self.columns]
        effects += [gain(((each.atom, 1),), each.body) for each in sent]
        places = dict.fromkeys(place for effect in effects for place in effect)
        self._rows = {place: row for row, place in enumerate(places)}
        self._ranges: dict[Atom, tuple[float, float]] = dict.fromkeys(places, (0, math.inf))
        columns = [[(self._rows[p], n) for p, n in effect.items()] for effect in effects]
        self._program = LinearProgram(columns, list(self._ranges.values()), 1.0, meter)
        for column in range(len(self.columns), len(effects)):
            self._program.set_cost(column, EACH_COST)

    def plan(self, state: Counts, target: Rule) -> Plan | None:
        self._meter.tick(len(self._rows) // 2)
        wanted, pinned = dict(target.head), {no.atom for no in target.absences}
        for place in self._rows | wanted | state:
            lack = wanted.get(place, 0) - state.get(place, 0)
            limits = lack, lack if target.exact or place in pinned else math.inf
            if place not in self._rows:
                if not limits[0] <= 0 <= limits[1]:
                    return None
            elif self._ranges[place] != limits:
                self._ranges[place] = limits
                self._program.set_range(self._rows[place], *limits)
        if self._program.solve() != "optimal" or self._program.optimum() > MAX_STEPS:
            return None
        values = self._program.column_values()[: len(self.columns)]
        firings = {column: math.ceil(x - SLACK) for column, x in enumerate(values) if x > SLACK}
        prices = dict(zip(self._rows, self._program.row_duals(), strict=True))
        return Plan(self._program.optimum(), firings, prices)
