"""Which values belong together, so that a lock's name is not offered where a colour stands.

Two arguments have one sort when some variable stands in both, or a comparison relates them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from lo_lsp.semantics.logic.formulas import Multiset, Program, Term
from lo_lsp.semantics.logic.rules import Rule, atoms_in, comparisons_in, written_atoms
from lo_lsp.semantics.logic.terms import is_variable

Place: TypeAlias = tuple[Term, ...]
"""An argument, as (symbol, arity, index), or a variable, as (clause, number)."""


class Sorts:
    """A sort is known by one of its places."""

    def __init__(self, program: Program, rules: Sequence[Rule]) -> None:
        self._parents: dict[Place, Place] = {}
        written: list[tuple[Place, Term]] = []
        compared: list[Place] = []
        for rule in rules:
            uses = [use for atom in atoms_in(rule) for use in _arguments(atom)]
            for number, (left, relation, right) in enumerate(comparisons_in(rule)):
                place: Place = (rule.clause, "comparison", number)
                uses += [(place, left), (place, right), *_arguments(left), *_arguments(right)]
                compared += [place] if relation in ("<", "<=") else []
            for place, term in uses:
                if is_variable(term):
                    self._join(place, (rule.clause, term))
                else:
                    written.append((place, term))
        for query in program.queries:
            uses = [use for copies in written_atoms(query.goal) for use in _arguments(copies.atom)]
            written += [use for use in uses if not is_variable(use[1])]
        self.written = self._by_sort(written)
        """The constants and the compound terms that the spec has in each sort."""
        self.ordered: set[Place] = set()
        """The sorts that some `<` looks at."""
        while compared:
            if (sort := self.of(compared.pop())) not in self.ordered:
                self.ordered.add(sort)
                compared += [p for term in self.written.get(sort, ()) for p, _ in _arguments(term)]

    def of(self, place: Place) -> Place:
        while (parent := self._parents.get(place, place)) != place:
            self._parents[place] = self._parents.get(parent, parent)
            place = parent
        return place

    def values_in(self, state: Multiset) -> dict[Place, list[Term]]:
        return self._by_sort([use for atom, _ in state for use in _arguments(atom)])

    def _by_sort(self, uses: list[tuple[Place, Term]]) -> dict[Place, list[Term]]:
        found: dict[Place, dict[Term, None]] = {}
        for place, term in uses:
            found.setdefault(self.of(place), {})[term] = None
        return {sort: list(terms) for sort, terms in found.items()}

    def _join(self, one: Place, other: Place) -> None:
        self._parents[self.of(other)] = self.of(one)


def _arguments(term: Term) -> Iterator[tuple[Place, Term]]:
    """At every depth, each with its place."""
    if isinstance(term, tuple):
        for index, argument in enumerate(term[1:], 1):
            yield (term[0], len(term) - 1, index), argument
            yield from _arguments(argument)
