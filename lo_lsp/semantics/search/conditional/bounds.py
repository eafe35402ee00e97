"""Linear invariants of a system with conditions: those of a plain one that can do no less."""

from __future__ import annotations

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence import Bound
from lo_lsp.semantics.logic.formulas import Multiset
from lo_lsp.semantics.logic.multisets import linear
from lo_lsp.semantics.logic.rules import Rule, broadcast_rules
from lo_lsp.semantics.search.system import System

GUESSES_BEFORE_SOLVING = 150
"""Guesses find the small invariants at less cost than setting up the solver. Not so in a net."""


class Bounds:
    def __init__(self, system: System, meter: Meter) -> None:
        self._system = system
        self._meter = meter
        self._patience = 0 if system.is_net else GUESSES_BEFORE_SOLVING

    def against(self, atoms: Multiset) -> Bound | None:
        self._patience -= 1
        if self._patience >= 0:
            return None
        from lo_lsp.semantics.search.backward.guide import Guide

        plain = self._system.derived(_relaxed)
        guide = plain.derived(Guide, plain.is_net_with([Rule(0, linear(atoms), ())]), self._meter)
        return guide.bound_against(linear(atoms))


def _relaxed(system: System) -> System:
    """Without persistent facts and `when`, and with each `each` as a rule of its own."""
    rules = []
    for rule in system.rules:
        branches = tuple(map(linear, rule.branches))
        rules.append(
            Rule(rule.clause, linear(rule.head), branches, rule.variable_count, rule.fresh)
        )
        rules += broadcast_rules(rule)
    return System(linear(system.start), rules)
