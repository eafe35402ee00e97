"""Reachable states, held so that a fact is tried on all of them at once."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence import Situation
from lo_lsp.semantics.logic.formulas import Atom, Multiset, Term, is_persistent
from lo_lsp.semantics.logic.order import all_true
from lo_lsp.semantics.logic.step import Move
from lo_lsp.semantics.logic.terms import Substitution, match
from lo_lsp.semantics.search.conditional.joins import Join, joins
from lo_lsp.semantics.search.conditional.situations import mentioned, variables

FIRST_TRY = 6
"""Most facts are held, and by the commonest matches. So few of those are followed at first."""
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

    __slots__ = ("any", "atom", "slots")

    def __init__(self, atom: Atom) -> None:
        self.atom = atom
        self.any = 0
        self.slots: dict[tuple[int, int], int] = {}
        """By which of its predicate's atoms it is in the sample, and by its count there."""


Counts = dict[int, int]
"""Samples, by how many copies they have."""
Row = tuple[tuple[Term, ...], int, int, Counts]
"""Values for some variables, the samples that have them, and in which slot how many times."""
Rows = dict[tuple[Term, ...], list[Row]]
Taken = tuple[tuple[Term, int, int], ...]
"""For each of the fact's atoms so far that could meet another: its name, slot and count."""
Matches = dict[tuple[tuple[Term, ...], Taken], int]


class Samples:
    """A fact's atoms are joined one at a time. Matches that agree on all that the later atoms can
    see are merged, which is what slots are for: they tell atoms apart without their arguments."""

    def __init__(self, meter: Meter) -> None:
        self.all: list[Sample] = []
        self._meter = meter
        self._seen: set[frozenset[tuple[Atom, int]]] = set()
        self._holders: dict[Atom, Holders] = {}
        self._by_name: dict[Term, list[Holders]] = {}
        self._matches: dict[Atom, tuple[int, list[tuple[Holders, tuple[Term, ...]]]]] = {}
        self._rows: dict[object, Rows] = {}

    def add(self, sample: Sample, state: Multiset) -> list[tuple[Atom, Atom]]:
        """The pairs of atoms that no sample had. `state` is the sample's, with names renumbered."""
        self._meter.tick(2 + len(state) // 2)
        if (key := frozenset(state)) in self._seen:
            return []
        self._seen.add(key)
        for atom, _ in state:
            if atom not in self._holders:
                self._holders[atom] = Holders(atom)
                self._by_name.setdefault(atom[0], []).append(self._holders[atom])
        held, bit = [self._holders[atom] for atom, _ in state], 1 << len(self.all)
        pairs = [(a.atom, b.atom) for a in held[-NEWEST:] for b in held if not a.any & b.any]
        slots: dict[Term, int] = {}
        for holders, (atom, count) in zip(held, state, strict=True):
            holders.any |= bit
            if not is_persistent(atom):
                slot = slots[atom[0]] = slots.get(atom[0], -1) + 1
                holders.slots[slot, count] = holders.slots.get((slot, count), 0) | bit
        self.all.append(sample)
        self._rows.clear()
        return pairs

    def holding(self, fact: Situation, first: int = 0) -> Sample | None:
        """Some sample that holds the fact, of those from `first` on."""
        self._meter.tick(4 + 4 * len(fact.atoms))
        everyone = (1 << len(self.all)) - (1 << first)
        bits, is_sure = self._joined(joins(fact), everyone, FIRST_TRY)
        if not (bits or is_sure):
            # Few samples hold every pair of its atoms, and those leave few matches.
            for pair in _pairs(fact) if len(fact.atoms) > 2 else ():
                everyone = everyone and self._joined(joins(pair), everyone, None)[0]
            bits = everyone and self._joined(joins(fact), everyone, None)[0]
        return self.all[(bits & -bits).bit_length() - 1] if bits else None

    def _joined(self, plan: list[Join], bits: int, width: int | None) -> tuple[int, bool]:
        """Samples that hold the fact, and whether no match was left out to keep to `width`."""
        found: Matches = {((), ()): bits}
        is_sure = True
        for join in plan:
            if width is not None and len(found) > width:
                best = sorted(found.items(), key=lambda item: -item[1].bit_count())
                found, is_sure = dict(best[:width]), False
            rows, later = self._rows_for(join), Matches()
            for (terms, taken), bits in found.items():
                values = dict(zip(join.before, terms, strict=True))
                for key, both in self._extended(join, rows, values, taken, bits):
                    if join is plan[-1] and width is not None:
                        return both, is_sure
                    later[key] = later.get(key, 0) | both
            if not (found := later):
                return 0, is_sure
        return next(iter(found.values())), is_sure

    def _extended(
        self, join: Join, rows: Rows, values: Substitution, taken: Taken, bits: int
    ) -> Iterator[tuple[tuple[tuple[Term, ...], Taken], int]]:
        name, new, tests, after = join.pattern[0], join.new, join.tests, join.after
        candidates = rows.get(tuple([values[v] for v in join.known]), ())
        kept = tuple([item for item in taken if item[0] in join.later_names])
        self._meter.tick(1 + len(candidates) // 6)
        for terms, having, slot, counts in candidates:
            if not (both := bits & having):
                continue
            values.update(zip(new, terms, strict=True))
            if tests and not all_true(tests, values):
                continue
            if join.is_counted:
                wanted = (join.copies or 1) + sum(
                    [n for p, s, n in taken if (p, s) == (name, slot)]
                )
                if wanted > 1:
                    both &= sum([samples for count, samples in counts.items() if count >= wanted])
            if not join.copies:
                bits &= ~both
            elif both:
                now = (*kept, (name, slot, join.copies)) if name in join.later_names else kept
                yield (tuple([values[v] for v in after]), now), both
        if not join.copies and bits:
            yield (tuple([values[v] for v in after]), kept), bits

    def _rows_for(self, join: Join) -> Rows:
        if (rows := self._rows.get(join.table)) is not None:
            return rows
        pattern, given, new, is_counted, filters = join.table
        merged: dict[tuple[tuple[Term, ...], tuple[Term, ...], int], Counts] = {}
        for holders, values in self._matching(pattern):
            if filters and not all_true(filters, dict(enumerate(values))):
                continue
            by, gives = tuple([values[n] for n in given]), tuple([values[n] for n in new])
            for (slot, count), bits in (
                holders.slots.items() if is_counted else [((0, 1), holders.any)]
            ):
                counts = merged.setdefault((by, gives, slot), {})
                counts[count] = counts.get(count, 0) | bits
        rows = self._rows[join.table] = {}
        for (by, gives, slot), counts in merged.items():
            rows.setdefault(by, []).append((gives, sum(counts.values()), slot, counts))
        return rows

    def _matching(self, pattern: Atom) -> list[tuple[Holders, tuple[Term, ...]]]:
        atoms = self._by_name.get(pattern[0], [])
        read, matches = self._matches.get(pattern, (0, []))
        for holders in atoms[read:]:
            if (found := match(pattern, holders.atom, {})) is not None:
                matches.append((holders, tuple(found.values())))
        self._matches[pattern] = len(atoms), matches
        self._meter.tick((len(atoms) - read) // 3 + len(matches) // 2)
        return matches


def _pairs(fact: Situation) -> Iterator[Situation]:
    for atoms in combinations(fact.atoms, 2):
        own = set(variables(atoms))
        if tests := tuple([test for test in fact.comparisons if mentioned([test]) <= own]):
            yield Situation(atoms, tests)


def holds(fact: Situation, state: Multiset, meter: Meter) -> bool:
    only = Samples(meter)
    only.add(Sample(state), state)
    return only.holding(fact) is not None
