"""Reachable states, held so that a fact is tried on all of them at once."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence import Situation
from lo_lsp.semantics.logic.formulas import Atom, Comparison, Multiset, Term, is_persistent
from lo_lsp.semantics.logic.order import all_true, is_true
from lo_lsp.semantics.logic.step import Move
from lo_lsp.semantics.logic.terms import Substitution, match, replace_in
from lo_lsp.semantics.search.conditional.situations import mentioned, numbers, shared

NEWEST = 3
"""What a step adds stands last in a state, so new pairs are looked for among so many atoms."""


class Sample(NamedTuple):
    state: Multiset
    earlier: Sample | None = None
    move: Move | None = None

    @property
    def run(self) -> list[Move]:
        moves, sample = [], self
        while sample.earlier is not None and sample.move is not None:
            moves.append(sample.move)
            sample = sample.earlier
        return moves[::-1]


class Holders:
    """The samples that have an atom, as bit sets."""

    __slots__ = ("any", "atom", "by_count")

    def __init__(self, atom: Atom) -> None:
        self.atom = atom
        self.any = 0
        self.by_count: dict[int, int] = {}

    def at_least(self, count: int) -> int:
        if count <= 1:
            return self.any
        return sum([bits for copies, bits in self.by_count.items() if copies >= count])


Row = tuple[int, tuple[Term, ...], Holders | None]
"""Samples, the values that they give some variables, and the atom if its copies are counted."""
Rows = dict[tuple[Term, ...], list[Row]]
Taken = tuple[tuple[Holders | None, int], ...]


class Lookup(NamedTuple):
    """One atom or absence of a fact: its rows by the `known` variables give the `new` ones."""

    rows: Rows
    known: list[int]
    new: list[int]
    copies: int
    tests: Sequence[Comparison]


class Samples:
    def __init__(self, meter: Meter) -> None:
        self.all: list[Sample] = []
        self._meter = meter
        self._seen: set[frozenset[tuple[Atom, int]]] = set()
        self._holders: dict[Atom, Holders] = {}
        self._by_name: dict[Term, list[Holders]] = {}
        self._matches: dict[Atom, tuple[int, list[tuple[Holders, tuple[Term, ...]]]]] = {}
        self._rows: dict[object, Rows] = {}

    def add(self, sample: Sample, state: Multiset) -> bool:
        """Whether it has a new pair of atoms. `state` is the sample's, with names renumbered."""
        self._meter.tick(2 + len(state) // 2)
        if (key := frozenset(state)) in self._seen:
            return False
        self._seen.add(key)
        for atom, _ in state:
            if atom not in self._holders:
                self._holders[atom] = Holders(atom)
                self._by_name.setdefault(atom[0], []).append(self._holders[atom])
        held, bit = [self._holders[atom] for atom, _ in state], 1 << len(self.all)
        is_novel = not all(one.any & other.any for one in held[-NEWEST:] for other in held)
        for holders, (_, count) in zip(held, state, strict=True):
            holders.any |= bit
            if count > 1:
                holders.by_count[count] = holders.by_count.get(count, 0) | bit
        self.all.append(sample)
        self._rows.clear()
        return is_novel

    def holding(self, fact: Situation, first: int = 0) -> Sample | None:
        """Some sample that holds the fact, of those from `first` on."""
        self._meter.tick(4 + 4 * len(fact.atoms))
        names = Counter([*(a[0] for a, _ in fact.atoms), *(no.atom[0] for no in fact.absences)])
        uses = Counter([variable for atom, _ in fact.atoms for variable in numbers(atom)])
        matter = mentioned(fact.comparisons).union(*map(shared, fact.absences))
        matter.update(variable for variable, count in uses.items() if count > 1)
        lookups, known, waiting, tests = [], set[int](), list(fact.atoms), fact.comparisons
        while waiting:
            atom, count = item = min(waiting, key=lambda item: self._cost(item[0], known, matter))
            waiting.remove(item)
            counted = not is_persistent(atom) and (count > 1 or names[atom[0]] > 1)
            found = self._lookup(atom, known, matter, counted)
            known.update(numbers(atom))
            ready = [test for test in tests if mentioned([test]) <= known]
            tests = tuple([test for test in tests if test not in ready])
            lookups.append(Lookup(*found, count if counted else 0, ready))
        absences = [
            Lookup(*self._lookup(atom, known, mentioned(tests), names[atom[0]] > 1), 0, tests)
            for atom, tests in fact.absences
        ]
        bits = self._join(lookups, absences, {}, (), (1 << len(self.all)) - (1 << first))
        return self.all[(bits & -bits).bit_length() - 1] if bits else None

    def _cost(self, atom: Atom, known: set[int], matter: set[int]) -> tuple[int, int]:
        return len(matter.intersection(numbers(atom)) - known), len(self._by_name.get(atom[0], ()))

    def _lookup(
        self, atom: Atom, known: set[int], matter: set[int], counted: bool
    ) -> tuple[Rows, list[int], list[int]]:
        own = numbers(atom)
        pattern = replace_in(atom, {variable: n for n, variable in enumerate(own)})
        given = tuple([n for n, variable in enumerate(own) if variable in known])
        new = tuple([n for n, v in enumerate(own) if v in matter and v not in known])
        if (key := (pattern, given, new, counted)) not in self._rows:
            merged: dict[tuple[tuple[Term, ...], tuple[Term, ...], Holders | None], int] = {}
            for holders, values in self._matching(pattern):
                by, gives = tuple([values[n] for n in given]), tuple([values[n] for n in new])
                row = by, gives, holders if counted else None
                merged[row] = merged.get(row, 0) | holders.any
            rows = self._rows[key] = {}
            for (by, gives, source), bits in merged.items():
                rows.setdefault(by, []).append((bits, gives, source))
        return self._rows[key], [own[n] for n in given], [own[n] for n in new]

    def _matching(self, pattern: Atom) -> list[tuple[Holders, tuple[Term, ...]]]:
        atoms = self._by_name.get(pattern[0], [])
        read, matches = self._matches.get(pattern, (0, []))
        for holders in atoms[read:]:
            if (found := match(pattern, holders.atom, {})) is not None:
                matches.append((holders, tuple(found.values())))
        self._matches[pattern] = len(atoms), matches
        self._meter.tick((len(atoms) - read + len(matches)) // 3)
        return matches

    def _join(
        self,
        wanted: list[Lookup],
        absent: list[Lookup],
        values: Substitution,
        taken: Taken,
        bits: int,
    ) -> int:
        if len(taken) == len(wanted):
            for rows, known, new, _, tests in absent:
                for having, terms, holders in rows.get(tuple([values[v] for v in known]), ()):
                    values.update(zip(new, terms, strict=True))
                    if bits & having and all_true(tests, values):
                        copies = sum([n for other, n in taken if other is holders])
                        bits &= ~(holders.at_least(copies + 1) if holders else having)
            return bits
        rows, known, new, count, tests = wanted[len(taken)]
        candidates = rows.get(tuple([values[v] for v in known]), ())
        self._meter.tick(1 + len(candidates) // 12)
        for having, terms, holders in candidates:
            both = bits & having
            if both and holders is not None:
                copies = count + sum([n for other, n in taken if other is holders])
                both = both if copies < 2 else both & holders.at_least(copies)
            if not both:
                continue
            values.update(zip(new, terms, strict=True))
            for test in tests:
                if not is_true(test, values):
                    break
            else:
                if found := self._join(wanted, absent, values, (*taken, (holders, count)), both):
                    return found
        return 0


def holds(fact: Situation, state: Multiset, meter: Meter) -> bool:
    only = Samples(meter)
    only.add(Sample(state), state)
    return only.holding(fact) is not None
