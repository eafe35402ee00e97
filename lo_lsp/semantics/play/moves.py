"""The moves that a position allows, found with a bounded effort however many there are."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice
from random import Random
from typing import NamedTuple, TypeVar

from lo_lsp.semantics.budget import OutOfBudget
from lo_lsp.semantics.logic.enabled import Holdings, Matcher
from lo_lsp.semantics.logic.formulas import Atom, Comparison, Multiset, Program, Term
from lo_lsp.semantics.logic.multisets import renamed
from lo_lsp.semantics.logic.rules import Rule, rules_of
from lo_lsp.semantics.logic.step import Move
from lo_lsp.semantics.logic.terms import Substitution, check_growth, match, variables_of
from lo_lsp.semantics.play.position import Position
from lo_lsp.semantics.play.sorts import Sorts
from lo_lsp.semantics.play.values import Values

Item = TypeVar("Item")

EFFORT = 4000
"""How many atoms one look for a rule's moves may try: a few milliseconds."""
VALUE_COST = 8
"""How many atoms could be tried in the time of one value."""


class Found(NamedTuple):
    moves: list[Move]
    is_all: bool


class Board:
    """What play needs of a program, worked out once."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.clauses = rules_of(program)
        self.rules = [rule for rule in self.clauses if rule.branches]
        self.targets = [rule for rule in self.clauses if not rule.branches]
        self._matchers: dict[int, Matcher] = {}

    @cached_property
    def sorts(self) -> Sorts:
        return Sorts(self.program, self.clauses)

    def kind_of(self, rule: Rule) -> str:
        return self.program.clauses[rule.clause].kind

    def matcher(self, rule: Rule, pins: Substitution) -> Matcher:
        if pins or rule is not self.clauses[rule.clause]:
            return _matcher(rule, pins)
        if rule.clause not in self._matchers:
            self._matchers[rule.clause] = _matcher(rule, pins)
        return self._matchers[rule.clause]


class _OutOfEffort(Exception):
    pass


class Moves(Holdings):
    """With `chance`, they come in a random order. `pins` are values that a move must have."""

    def __init__(
        self, board: Board, position: Position, chance: Random | None = None, effort: int = EFFORT
    ) -> None:
        super().__init__(position.state)
        self.board = board
        self.position = position
        self._chance = chance
        self._effort = effort
        self.tried = 0
        """The effort spent so far, for all rules."""
        self._last_try = 0

    def of(self, rule: Rule, most: int, pins: Substitution | None = None) -> Found:
        """The first `most`. A move whose terms would pass the engine's limits is left out."""
        if not self.position.open or any(atom[0] not in self.by_name for atom, _ in rule.head):
            return Found([], is_all=True)
        pins = pins or {}
        names = self.position.names(pins.values())
        # One look at each atom of the head is always allowed. A try of a `no` reads the state.
        self._last_try = self.tried + sum([len(self.by_name[atom[0]]) for atom, _ in rule.head])
        self._last_try += self._effort // (1 + len(self.state) // 20 if rule.absences else 1)

        def choices(variable: int, known: Substitution) -> Sequence[Term]:
            offered = self._values.offered(rule.clause, variable, known, names)
            return self._to_try(offered, VALUE_COST)

        moves = []
        try:
            for move in islice(self.board.matcher(rule, pins).moves(self, choices, names), most):
                check_growth(("", *move.values), {})
                moves.append(Move(rule, move.values))
        except (_OutOfEffort, OutOfBudget):
            return Found(moves, is_all=False)
        return Found(moves, len(moves) < most)

    def first(self, rule: Rule, pins: Substitution | None = None) -> Move | None:
        return next(iter(self.of(rule, 1, pins).moves), None)

    def fitting(self) -> list[Move]:
        """One for each property, invariant and `reachable` that the state fits."""
        return [move for target in self.board.targets if (move := self.first(target))]

    def any(self) -> Move | None:
        """The rule is picked first, so that one with many instances does not swamp the others."""
        return next(filter(None, map(self.first, self._shuffled(self.board.rules))), None)

    def values_for(self, rule: Rule, variable: int, pins: Substitution) -> list[Term]:
        """What the variable could be pinned to next. Some may lead to no move."""
        options: list[dict[Term, None]] = []
        for pattern, _ in renamed(rule.head, pins):
            if variable in variables_of([pattern]):
                found = (match(pattern, atom, {}) for atom, _ in self.by_name.get(pattern[0], ()))
                options.append({values[variable]: None for values in found if values})
        if options:
            return [value for value in options[0] if all(value in each for each in options)]
        return self._values.offered(rule.clause, variable, pins, self.position.names(pins.values()))

    def named(self, name: Term) -> Sequence[tuple[Atom, int]]:
        return self._to_try(super().named(name))

    def _to_try(self, items: Sequence[Item], cost: int = 1) -> Sequence[Item]:
        if self.tried >= self._last_try:
            raise _OutOfEffort
        self.tried += cost * len(items)
        return self._shuffled(items)

    def _shuffled(self, items: Sequence[Item]) -> Sequence[Item]:
        return self._chance.sample(items, len(items)) if self._chance and len(items) > 1 else items

    @cached_property
    def _values(self) -> Values:
        return Values(self.board.sorts, self.state)


def _matcher(rule: Rule, pins: Substitution) -> Matcher:
    head = _most_telling_first(renamed(rule.head, pins))
    pinned = tuple([Comparison(variable, "=", value) for variable, value in pins.items()])
    return Matcher(replace(rule, head=head, comparisons=pinned + rule.comparisons), lambda: None)


def _most_telling_first(head: Multiset) -> Multiset:
    """An atom that takes a term apart fits few, and so leaves few ways to match the rest."""
    return tuple(sorted(head, key=lambda item: -sum(isinstance(part, tuple) for part in item[0])))
