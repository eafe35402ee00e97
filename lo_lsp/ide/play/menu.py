"""The steps on offer. A rule with many is one entry, which opens on the values of a variable."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.logic.step import Move
from lo_lsp.semantics.logic.terms import Substitution
from lo_lsp.semantics.play.moves import EFFORT, Found, Moves

Item = TypeVar("Item")

MOST_UNGROUPED = 4
MOST_LISTED = 16
LONGEST_PAGE = 40
PAGE_EFFORT = 5 * EFFORT


class Group(NamedTuple):
    """The moves of a rule that have the pinned values."""

    rule: Rule
    pins: Substitution
    found: Found


class Focus(NamedTuple):
    """Which part of the steps a menu shows."""

    group: Group | None = None
    first: int = 0
    """The rule, or in a group the value, that the page starts with."""


class Skip:
    """Leave this branch of a `&` unfinished, and go on with the next."""


Entry = Move | Group | Focus | Skip
"""A `Focus` turns the page."""


class Menu:
    def __init__(self, moves: Moves, focus: Focus) -> None:
        self.entries: list[Entry] = []
        self.blocked: list[Rule] = []
        """The rules that were passed over for having no move."""
        self._moves = moves
        self._focus = focus
        if focus.group is not None:
            self._open(focus.group)
            return
        has_other_branches = len(moves.position.open) > 1
        if has_other_branches:
            fits = moves.fitting()
            self.entries += [fit for fit in fits if moves.board.kind_of(fit.rule) == "clause"]
        self._fill(moves.board.rules, self._add_rule)
        if has_other_branches:
            self.entries.append(Skip())

    def _add_rule(self, rule: Rule) -> None:
        if not self._add(rule, {}, MOST_UNGROUPED):
            self.blocked.append(rule)

    def _open(self, group: Group) -> None:
        rule, pins, found = group
        unpinned = [v for v in range(rule.variable_count) if v not in pins and v not in rule.fresh]
        if found.is_all or not unpinned:
            self.entries += found.moves
            return
        values = self._moves.values_for(rule, unpinned[0], pins)
        narrowed = [pins | {unpinned[0]: value} for value in values]
        if len(narrowed) == 1:
            self._open(self._group(rule, narrowed[0]))
        else:
            self._fill(narrowed, lambda each: self._add(rule, each, 1))

    def _fill(self, items: Sequence[Item], add: Callable[[Item], object]) -> None:
        """A page ends when it is long, or has taken long."""
        last_try = self._moves.tried + PAGE_EFFORT
        for index in range(self._focus.first, len(items)):
            if len(self.entries) >= LONGEST_PAGE or self._moves.tried > last_try:
                self.entries.append(Focus(self._focus.group, index))
                return
            add(items[index])

    def _add(self, rule: Rule, pins: Substitution, most_ungrouped: int) -> bool:
        """Whether there was anything to add."""
        group = self._group(rule, pins)
        moves, is_all = group.found
        self.entries += moves if is_all and len(moves) <= most_ungrouped else [group]
        return bool(moves) or not is_all

    def _group(self, rule: Rule, pins: Substitution) -> Group:
        return Group(rule, pins, self._moves.of(rule, MOST_LISTED + 1, pins))
