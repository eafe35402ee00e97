"""A result that may hold only because something is never produced, which is often a slip."""

from __future__ import annotations

from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from lo_lsp.semantics.advice.unproduced import produced_by, unproduced
from lo_lsp.semantics.logic.formulas import Predicate, Program, predicate_of


class Lack(NamedTuple):
    predicate: Predicate
    clause: int
    """One whose head has it."""


class Vacuity:
    def __init__(self, program: Program) -> None:
        self._clauses = program.clauses
        self._blamed = unproduced(program)

    def stops(self, clause: int) -> bool:
        return clause in self._blamed

    def lack(self, targets: list[int]) -> Lack | None:
        """What keeps one of the targets from applying, or else a rule that leads to one."""
        if not self._blamed:
            return None
        for index in targets:
            if self.stops(index):
                return self._lacks[self._blamed[index][0]]
        needed = (predicate for index in targets for predicate in self._head(index))
        return next((self._starved[each] for each in needed if each in self._starved), None)

    @cached_property
    def _lacks(self) -> dict[Predicate, Lack]:
        lacks: dict[Predicate, Lack] = {}
        for index, blamed in sorted(self._blamed.items()):
            for predicate in self._head(index):
                if predicate in blamed:
                    lacks.setdefault(predicate, Lack(predicate, index))
        return lacks

    @cached_property
    def _starved(self) -> dict[Predicate, Lack]:
        """The predicates that there could be more of, if the lacking one were produced."""
        consumers: dict[Predicate, list[int]] = defaultdict(list)
        for index in range(len(self._clauses)):
            for predicate in self._head(index):
                consumers[predicate].append(index)
        starved: dict[Predicate, Lack] = {}
        fed = [(index, lack) for lack in self._lacks.values() for index in consumers[lack[0]]]
        for index, lack in fed:
            for made in produced_by(self._clauses[index]):
                if made not in starved:
                    starved[made] = lack
                    fed += [(consumer, lack) for consumer in consumers[made]]
        return starved

    def _head(self, clause: int) -> list[Predicate]:
        return [predicate_of(atom) for atom, _ in self._clauses[clause].head]
