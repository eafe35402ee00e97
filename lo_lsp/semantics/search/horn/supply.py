"""A run under construction, which copies atoms and handles tuples as each step needs them."""

from __future__ import annotations

from collections.abc import Iterator

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.logic.formulas import Atom, Multiset, is_persistent, predicate_of
from lo_lsp.semantics.logic.multisets import Counts
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.logic.step import Move, ground, obstacle, successors
from lo_lsp.semantics.logic.terms import match
from lo_lsp.semantics.search.horn.habits import Habits, fields, tuple_kind

MOST_COPIES_MADE = 50


class Supply:
    """It copies whatever a step would use up. Shortening drops the copies that nothing needs."""

    def __init__(self, state: Multiset, habits: Habits, meter: Meter) -> None:
        self.state = state
        self.moves: list[Move] = []
        self._habits = habits
        self._meter = meter

    def fire(self, move: Move, reserved: Counts) -> bool:
        """The `reserved` copies are meant for a later step, and are left alone."""
        head = ground(move.rule.head, move.values)
        body = dict(ground(move.rule.branches[0], move.values) if move.rule.branches else head)
        for atom, copies in head:
            spare = reserved.get(atom, 0)
            used_up = max(0, copies - body.get(atom, 0))
            is_kept = used_up and predicate_of(atom) in self._habits.copiers
            wanted = 1 if is_persistent(atom) else max(copies, spare + used_up + bool(is_kept))
            reserved = reserved | {atom: max(copies, spare + used_up)}
            if not self._provide(atom, wanted, reserved):
                return False
        return self._step(move)

    def _step(self, move: Move) -> bool:
        self._meter.tick(4 + len(self.state) // 4)
        if obstacle(move, self.state) is not None:
            return False
        self.moves.append(move)
        if move.rule.branches:
            (self.state,) = successors(move, self.state)
        return True

    def _provide(self, atom: Atom, wanted: int, reserved: Counts) -> bool:
        copier = self._habits.copiers.get(predicate_of(atom))
        for _ in range(MOST_COPIES_MADE):
            held = dict(self.state).get(atom, 0)
            if held >= wanted:
                return True
            made = (
                self._step(_move(*copier, atom)) if copier and held else self._make(atom, reserved)
            )
            if not made:
                return False
        return False

    def _make(self, atom: Atom, reserved: Counts) -> bool:
        """One more copy, out of a tuple that is held or else out of its own fields."""
        state = dict(self.state)
        others = {other: min(n, state.get(other, 0)) for other, n in reserved.items()}
        paths = [
            path
            for whole, copies in self.state
            if whole[0] == atom[0]
            and (copies > others.get(whole, 0) or self._habits.is_copied(whole))
            for path in self._paths(whole, atom)
        ]
        if paths:
            return all(self.fire(move, others) for move in min(paths, key=len))
        kind = tuple_kind(atom)
        if kind is None or kind not in self._habits.tuples:
            return False
        return self.fire(_move(*self._habits.builders[kind], atom), others)

    def _paths(self, whole: Atom, wanted: Atom) -> Iterator[list[Move]]:
        kind = tuple_kind(whole)
        if kind is not None and kind in self._habits.tuples:
            for index, field in enumerate(fields(whole)):
                for rest in [[]] if field == wanted else self._paths(field, wanted):
                    yield [_move(*self._habits.openers[kind, index], whole), *rest]


def _move(rule: Rule, pattern: Atom, atom: Atom) -> Move:
    values = match(pattern, atom, {}) or {}
    return Move(rule, tuple([values[variable] for variable in range(rule.variable_count)]))
