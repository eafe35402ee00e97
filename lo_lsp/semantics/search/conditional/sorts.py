"""Which arguments hold the same kind of value: those that some variable flows between."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from lo_lsp.semantics.logic.formulas import Atom, Multiset, Term
from lo_lsp.semantics.logic.rules import Rule, atoms_in, comparisons_in
from lo_lsp.semantics.logic.terms import leaves, replace_in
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
    """Equal when they sort the arguments alike."""

    def __init__(self, start: Multiset, rules: list[Rule]) -> None:
        parents: dict[object, object] = {}

        def root(node: object) -> object:
            while (parent := parents.get(node, node)) != node:
                node = parent
            return node

        links: list[tuple[object, object]] = [found for a, _ in start for found in places(a)]
        for index, rule in enumerate(rules):
            links += [(place, (index, v)) for atom in atoms_in(rule) for place, v in places(atom)]
            for left, _, right in comparisons_in(rule):
                links += pairwise((index, variable) for variable in numbers(("", left, right)))
        for one, other in links:
            parents[root(other)] = root(one)
        sorts: dict[object, int] = {}
        self._sorts = {
            place: sorts.setdefault(root(place), len(sorts))
            for place, _ in links
            if isinstance(place, tuple) and len(place) == 3
        }
        tested = [atom for rule in rules for atom, _ in rule.head]
        tested += [("", a, b) for rule in rules for a, _, b in comparisons_in(rule)]
        tested += [part.atom for rule in rules for part in rule.absences]
        tested += [part.atom for rule in rules for part in rule.broadcasts]
        written = [*dict(start), *(atom for rule in rules for atom in atoms_in(rule))]
        self.untested = _constants(written) - _constants(tested)
        """Constants that no rule asks for, such as the names of servers."""
        self._names: dict[Atom, list[tuple[int, int]]] = {}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sorts) and self._sorts == other._sorts

    def __hash__(self) -> int:
        return len(self._sorts)

    def of(self, place: Place) -> int:
        return self._sorts.get(place, len(self._sorts))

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

    def outline(self, atoms: tuple[Atom, ...]) -> object:
        """The same for atoms that differ only in which names and untested constants they have."""
        hidden: dict[Term, Term] = {}
        return tuple(
            tuple(
                [
                    hidden.setdefault(t, str(len(hidden))) if t in self.untested else t
                    for t in atom[1:]
                ]
                + [atom[0]]
            )
            for atom, _ in self.by_age(tuple([(atom, 1) for atom in atoms]))[0]
        )

    def _names_in(self, atom: Atom) -> list[tuple[int, int]]:
        if atom not in self._names:
            self._names[atom] = [(name, self.of(place)) for place, name in places(atom)]
        return self._names[atom]


def _constants(atoms: list[Atom]) -> set[Term]:
    return {leaf for atom in atoms for leaf in leaves(atom) if isinstance(leaf, str)}
