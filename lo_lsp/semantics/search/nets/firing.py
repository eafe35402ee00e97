"""Rules without variables, fired on counts, many times over in one go where they allow it."""

from __future__ import annotations

from typing import NamedTuple

from lo_lsp.semantics.logic.multisets import Counts, includes
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.logic.step import Move, successors


class Transition(NamedTuple):
    rule: Rule
    effect: Counts
    """What the head and the body change."""

    def is_enabled(self, state: Counts) -> bool:
        rule = self.rule
        if not includes(state, rule.head):
            return False
        if not rule.absences and not rule.exact:
            return True
        head = dict(rule.head)
        pinned = state if rule.exact else [no.atom for no in rule.absences]
        return all(state.get(place, 0) == head.get(place, 0) for place in pinned)

    def distance(self, state: Counts) -> int:
        """The most tokens that one place lacks, or has too many, for the rule to fire."""
        head = dict(self.rule.head)
        lacking = [count - state.get(place, 0) for place, count in head.items()]
        spare = [state.get(no.atom, 0) - head.get(no.atom, 0) for no in self.rule.absences]
        return max([0, *lacking, *spare])

    def times(self, state: Counts, wanted: int) -> int:
        """How many of the wanted firings can follow each other at once."""
        rule, effect = self
        if not self.is_enabled(state):
            return 0
        if rule.broadcasts or any(no.atom in effect for no in rule.absences):
            return 1
        spent = [(state[p] - n) // -effect[p] + 1 for p, n in rule.head if effect.get(p, 0) < 0]
        return min([wanted, *spent])

    def after(self, state: Counts, times: int = 1) -> Counts:
        if self.rule.broadcasts:
            return dict(successors(Move(self.rule, ()), tuple(state.items()))[0])
        state = state.copy()
        for place, change in self.effect.items():
            if count := state.pop(place, 0) + times * change:
                state[place] = count
        return state
