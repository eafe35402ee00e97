"""Which arguments only ever hold one of a few constants, and which a numeral."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence import Domain, Numerals
from lo_lsp.semantics.logic.formulas import Atom, Multiset, Predicate, Term, predicate_of
from lo_lsp.semantics.logic.terms import is_variable
from lo_lsp.semantics.search.conditional.differences import peeled
from lo_lsp.semantics.search.system import System, sendings

Argument = tuple[Predicate, int]
MOST_CANDIDATES = 8


class Flow(NamedTuple):
    """An argument of an atom that a step makes, and those of the atoms that the step reads."""

    where: Argument
    term: Term
    read: list[tuple[Argument, Term]]


class Ranges(NamedTuple):
    """What a fact's variables can be."""

    finite: dict[int, frozenset[str]]
    counters: frozenset[int]


class Domains:
    def __init__(self, system: System, meter: Meter) -> None:
        flows = list(_flows(system))
        self.finite = _finite(flows, meter)
        self.numerals: Numerals | None = None
        self.counted: set[Argument] = set()
        for numerals in _candidates(flows):
            counted = _counted(flows, numerals, meter)
            if len(counted - self.finite.keys()) > len(self.counted - self.finite.keys()):
                self.numerals, self.counted = numerals, counted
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
    steps: list[tuple[Multiset, Multiset]] = [((), system.start)]
    steps += [
        (rule.head, part)
        for rule in (*system.rules, *sendings(system.rules))
        for part in rule.branches
    ]
    for head, made in steps:
        read = list(_arguments(atom for atom, _ in head))
        yield from (Flow(where, term, read) for where, term in _arguments(a for a, _ in made))


def _arguments(atoms: Iterable[Atom]) -> Iterator[tuple[Argument, Term]]:
    for atom in atoms:
        predicate = predicate_of(atom)
        for position in range(1, len(atom)):
            yield (predicate, position), atom[position]


def _until_settled(flows: list[Flow], changes: Callable[[Flow], bool], meter: Meter) -> None:
    """Take each flow, and again whenever what is known of an argument that it reads changes."""
    readers: dict[Argument, list[int]] = {}
    for number, flow in enumerate(flows):
        for source in {source for source, _ in flow.read}:
            readers.setdefault(source, []).append(number)
    pending = dict.fromkeys(range(len(flows)))
    while pending:
        flow = flows[pending.popitem()[0]]
        meter.tick(1 + len(flow.read) // 8)
        if changes(flow):
            pending.update(dict.fromkeys(readers.get(flow.where, ())))


def _finite(flows: list[Flow], meter: Meter) -> dict[Argument, frozenset[str]]:
    """From none, the constants that flow into each argument. One that gets anything else drops."""
    found = {flow.where: frozenset[str]() for flow in flows}

    def changes(flow: Flow) -> bool:
        where, term, read = flow
        if where not in found:
            return False
        known = [found[source] for source, other in read if other == term and source in found]
        if not isinstance(term, str) and not (is_variable(term) and known):
            del found[where]
            return True
        before = found[where]
        found[where] = before | (
            {term} if isinstance(term, str) else frozenset.intersection(*known)
        )
        return found[where] != before

    _until_settled(flows, changes, meter)
    return found


def _candidates(flows: list[Flow]) -> list[Numerals]:
    """A symbol of one argument, with a constant that is written in the same place as it."""
    symbols: dict[Argument, dict[str, None]] = {}
    zeros: dict[Argument, dict[str, None]] = {}
    for where, term, _ in flows:
        while isinstance(term, tuple) and len(term) == 2:
            symbols.setdefault(where, {})[str(term[0])] = None
            term = term[1]
        if isinstance(term, str):
            zeros.setdefault(where, {})[term] = None
    found = (Numerals(z, s) for at, own in symbols.items() for s in own for z in zeros.get(at, ()))
    return list(dict.fromkeys(found))[:MOST_CANDIDATES]


def _counted(flows: list[Flow], numerals: Numerals, meter: Meter) -> set[Argument]:
    """From all, the arguments that get nothing but numerals."""
    counted = {flow.where for flow in flows}

    def changes(flow: Flow) -> bool:
        inner = peeled(flow.term, numerals)[0]
        known = (peeled(term, numerals)[0] for source, term in flow.read if source in counted)
        if (
            flow.where not in counted
            or inner == numerals.zero
            or (is_variable(inner) and inner in known)
        ):
            return False
        counted.remove(flow.where)
        return True

    _until_settled(flows, changes, meter)
    return counted
