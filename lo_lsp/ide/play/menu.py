"""The steps on offer. A rule with many is one entry, which opens on the values of a variable."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.logic.step import Move
from lo_lsp.semantics.logic.terms import Substitution
from lo_lsp.semantics.play.moves import Found, Moves

MOST_UNGROUPED = 4
MOST_LISTED = 16
PAGE = 40


class Group(NamedTuple):
    """The moves of a rule that have the pinned values."""

    rule: Rule
    pins: Substitution
    found: Found


class Focus(NamedTuple):
    """Which part of the steps a menu shows."""

    group: Group | None = None
    page: int = 0


class Skip:
    """Leave this branch of a `&` unfinished, and go on with the next."""


Entry = Move | Group | Focus | Skip
"""A `Focus` turns the page."""


class Menu:
    def __init__(self, moves: Moves, focus: Focus) -> None:
        self.blocked: list[Rule] = []
        """The rules that were passed over for having no move."""
        self._moves = moves
        entries = self._of_rules() if focus.group is None else self._of_group(focus.group)
        first = focus.page * PAGE
        self.entries: list[Entry] = list(islice(entries, first, first + PAGE + 1))
        if len(self.entries) > PAGE:
            self.entries[-1] = Focus(focus.group, focus.page + 1)

    def _of_rules(self) -> Iterator[Entry]:
        moves, board = self._moves, self._moves.board
        has_other_branches = len(moves.position.open) > 1
        if has_other_branches:
            yield from (fit for fit in moves.fitting() if board.kind_of(fit.rule) == "clause")
        for rule in board.rules:
            found = moves.of(rule, MOST_LISTED + 1)
            if not found.is_all or len(found.moves) > MOST_UNGROUPED:
                yield Group(rule, {}, found)
            elif found.moves:
                yield from found.moves
            else:
                self.blocked.append(rule)
        if has_other_branches:
            yield Skip()

    def _of_group(self, group: Group) -> Iterator[Entry]:
        rule, pins, found = group
        unpinned = [v for v in range(rule.variable_count) if v not in pins and v not in rule.fresh]
        if found.is_all or not unpinned:
            yield from found.moves
            return
        values = self._moves.values_for(rule, unpinned[0], pins)
        for value in values:
            narrowed = pins | {unpinned[0]: value}
            found = self._moves.of(rule, MOST_LISTED + 1, narrowed)
            if len(values) == 1:
                yield from self._of_group(Group(rule, narrowed, found))
            elif found.is_all and len(found.moves) < 2:
                yield from found.moves
            else:
                yield Group(rule, narrowed, found)
