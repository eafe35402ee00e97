"""Which arguments only ever hold one of a few constants, and which a numeral."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lo_lsp.semantics.evidence import Domain, Numerals
from lo_lsp.semantics.logic.formulas import Atom, Multiset, Predicate, Term, predicate_of
from lo_lsp.semantics.logic.terms import is_variable, subterms
from lo_lsp.semantics.search.conditional.differences import peeled
from lo_lsp.semantics.search.system import System

Argument = tuple[Predicate, int]
Flow = tuple[list[Atom], Atom]
"""The atoms that a step reads, and one that it makes."""


class Ranges(NamedTuple):
    """What a fact's variables can be."""

    finite: dict[int, frozenset[str]]
    counters: frozenset[int]


class Domains:
    def __init__(self, system: System) -> None:
        flows = [flow for flow in _flows(system) if len(flow[1]) > 1]
        self.finite = _finite(flows)
        self.numerals: Numerals | None = None
        self.counted: set[Argument] = set()
        for numerals in _candidates(flows, self.finite):
            counted = _counted(flows, numerals) - self.finite.keys()
            if len(counted) > len(self.counted):
                self.numerals, self.counted = numerals, _counted(flows, numerals)
        for argument in self.counted:
            self.finite.pop(argument, None)

    @property
    def evidence(self) -> tuple[Domain, ...]:
        finite = [Domain(*where, tuple(sorted(values))) for where, values in self.finite.items()]
        return (*finite, *(Domain(*where, None) for where in sorted(self.counted)))

    def ranges(self, atoms: Multiset) -> Ranges | None:
        """None if no state holds the atoms."""
        finite: dict[int, frozenset[str]] = {}
        counters = set()
        for where, term in _arguments(atom for atom, _ in atoms):
            if (values := self.finite.get(where)) is not None:
                if isinstance(term, int):
                    finite[term] = values & finite.get(term, values)
                elif term not in values:
                    return None
            elif where in self.counted and self.numerals:
                inner = peeled(term, self.numerals)[0]
                if isinstance(inner, int):
                    counters.add(inner)
                elif inner != self.numerals.zero:
                    return None
        return Ranges(finite, frozenset(counters)) if all(finite.values()) else None


def _flows(system: System) -> Iterator[Flow]:
    yield from (([], atom) for atom, _ in system.start)
    for rule in system.rules:
        head = [atom for atom, _ in rule.head]
        yield from ((head, atom) for branch in rule.branches for atom, _ in branch)
        for each in rule.broadcasts:
            yield from (([*head, each.atom], atom) for atom, _ in each.body)


def _arguments(atoms: Iterable[Atom]) -> Iterator[tuple[Argument, Term]]:
    for atom in atoms:
        predicate = predicate_of(atom)
        for position in range(1, len(atom)):
            yield (predicate, position), atom[position]


def _finite(flows: list[Flow]) -> dict[Argument, frozenset[str]]:
    """From none, the constants that flow into each argument. One that gets anything else drops."""
    found = {where: frozenset[str]() for _, made in flows for where, _ in _arguments([made])}
    copies = [
        (where, term, [source for source, other in _arguments(read) if other == term])
        for read, made in flows
        for where, term in _arguments([made])
    ]
    changed = True
    while changed:
        changed = False
        for where, term, sources in copies:
            known = [found[source] for source in sources if source in found]
            if where not in found:
                continue
            if not isinstance(term, str) and not (is_variable(term) and known):
                del found[where]
                changed = True
                continue
            values = {term} if isinstance(term, str) else frozenset.intersection(*known)
            if not found[where].issuperset(values):
                found[where] = found[where].union(values)
                changed = True
    return found


def _candidates(flows: list[Flow], finite: dict[Argument, frozenset[str]]) -> list[Numerals]:
    terms = [t for where, t in _arguments(made for _, made in flows) if where not in finite]
    symbols = {str(term[0]) for term in terms if isinstance(term, tuple) and len(term) == 2}
    zeros = {part for term in terms for part in (term, *subterms(term)) if isinstance(part, str)}
    return [Numerals(zero, symbol) for symbol in sorted(symbols) for zero in sorted(zeros)]


def _counted(flows: list[Flow], numerals: Numerals) -> set[Argument]:
    """From all, the arguments that get nothing but numerals."""
    counted = {where for _, made in flows for where, _ in _arguments([made])}
    while True:
        size = len(counted)
        for read, made in flows:
            known = {peeled(t, numerals)[0] for where, t in _arguments(read) if where in counted}
            for where, term in _arguments([made]):
                inner = peeled(term, numerals)[0]
                if inner != numerals.zero and not (is_variable(inner) and inner in known):
                    counted.discard(where)
        if len(counted) == size:
            return counted
