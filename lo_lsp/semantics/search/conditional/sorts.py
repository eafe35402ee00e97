"""Which arguments hold the same kind of value: those that some variable flows between."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from lo_lsp.semantics.logic.formulas import Atom, Multiset, Term
from lo_lsp.semantics.logic.rules import Rule, atoms_in, comparisons_in
from lo_lsp.semantics.logic.terms import replace_in
from lo_lsp.semantics.search.conditional.situations import numbers

Place = tuple[Term, int, int]
"""A predicate or a function symbol, the length of its atoms or terms, and one of its arguments."""

NAMES_A_SORT = 2**16


def places(term: Atom) -> Iterator[tuple[Place, int]]:
    """Each variable or name, where it stands."""
    for position, part in enumerate(term):
        if isinstance(part, tuple):
            yield from places(part)
        elif isinstance(part, int):
            yield (term[0], len(term), position), part


class Sorts:
    def __init__(self, start: Multiset, rules: Iterable[Rule]) -> None:
        self._parents: dict[object, object] = {}
        self._numbers: dict[object, int] = {}
        self._names: dict[Atom, list[tuple[int, int]]] = {}
        for place, name in (found for atom, _ in start for found in places(atom)):
            self._join(place, name)
        for index, rule in enumerate(rules):
            for place, variable in (found for atom in atoms_in(rule) for found in places(atom)):
                self._join(place, (index, variable))
            for left, _, right in comparisons_in(rule):
                compared = numbers(("", left, right))
                for variable in compared:
                    self._join((index, variable), (index, compared[0]))

    def of(self, place: Place) -> int:
        return self._numbers.setdefault(self._root(place), len(self._numbers))

    def by_age(self, state: Multiset) -> tuple[Multiset, int]:
        """With each sort's names numbered on their own, and the most names that a sort has."""
        found = {item for atom, _ in state if len(atom) > 1 for item in self._names_in(atom)}
        if not found:
            return state, 0
        ages, counts = {}, dict[int, int]()
        for name, sort in sorted(found, reverse=True):
            counts[sort] = counts.get(sort, 0) + 1
            ages[name] = -sort * NAMES_A_SORT - counts[sort]
        return tuple([(replace_in(atom, ages), n) for atom, n in state]), max(counts.values())

    def _names_in(self, atom: Atom) -> list[tuple[int, int]]:
        if atom not in self._names:
            self._names[atom] = [(name, self.of(place)) for place, name in places(atom)]
        return self._names[atom]

    def _root(self, node: object) -> object:
        while (parent := self._parents.get(node, node)) != node:
            node = parent
        return node

    def _join(self, one: object, other: object) -> None:
        self._parents[self._root(other)] = self._root(one)
