"""Whether one fact with conditions holds wherever another does."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import filterfalse, islice

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence import Numerals, Situation
from lo_lsp.semantics.logic.formulas import Absence, Atom, Comparison, Multiset, Term, is_persistent
from lo_lsp.semantics.logic.terms import Substitution, match
from lo_lsp.semantics.search.conditional.differences import differences
from lo_lsp.semantics.search.conditional.domains import Ranges
from lo_lsp.semantics.search.conditional.fitting import fit
from lo_lsp.semantics.search.conditional.situations import (
    Tests,
    negation,
    put_absence,
    put_tests,
    shared,
    simplified,
    variables,
)


def marks(atoms: Multiset) -> frozenset[tuple[Term, int, Term]]:
    """Each predicate, and its constants by place. An instance has at least these."""
    return frozenset(
        [(a[0], n, part) for a, _ in atoms for n, part in enumerate(a) if isinstance(part, str)]
    )


class Case:
    """A situation that other facts are tried on."""

    def __init__(
        self, situation: Situation, ranges: Ranges, numerals: Numerals | None, meter: Meter
    ) -> None:
        self.situation = situation
        self.ranges = ranges
        self.marks = marks(situation.atoms)
        self.order = differences(situation.comparisons, ranges.counters, numerals)
        self._numerals = numerals
        self._meter = meter

    def is_within(self, fact: Situation) -> bool:
        return any(not lacking for lacking in self.shortfalls(fact))

    def nearly_within(self, fact: Situation) -> bool:
        """But for one comparison at most."""
        return any(len(left) < 2 and all(map(self.is_open, left)) for left in self.shortfalls(fact))

    def shortfalls(self, fact: Situation) -> Iterator[list[Comparison]]:
        """For each way that the fact's atoms and absences hold, up to two comparisons left open."""
        for values, left in self._embeddings(fact.atoms, 0, {}, dict(self.situation.atoms)):
            tests = list(put_tests(fact.comparisons, values))
            for absence in (put_absence(no, values) for no in fact.absences):
                if (misses := self._misses(absence, left)) is None or not self._lacks(absence):
                    break
                tests += misses
            else:
                yield list(islice(filterfalse(self.order.imply, tests), 2))

    def allows(self, test: Comparison) -> bool:
        return self._given((test,)) is not None

    def is_open(self, test: Comparison) -> bool:
        return self.allows(test) and self.allows(negation(test))

    def assuming(self, test: Comparison) -> Case:
        narrower = self.situation._replace(comparisons=(*self.situation.comparisons, test))
        return Case(narrower, self.ranges, self._numerals, self._meter)

    def part(self, atoms: Multiset) -> Situation:
        """Some of its atoms, with all that it says of their variables."""
        kept = set(variables(atoms))
        absences = tuple([no for no in self.situation.absences if shared(no) <= kept])
        return Situation(atoms, tuple(self.order.among(kept)), absences)

    def _embeddings(
        self, wanted: Multiset, done: int, values: Substitution, left: dict[Atom, int]
    ) -> Iterator[tuple[Substitution, dict[Atom, int]]]:
        if done == len(wanted):
            yield values, left
            return
        self._meter.tick()
        pattern, count = wanted[done]
        count = 0 if is_persistent(pattern) else count
        for atom, copies in left.items():
            if atom[0] == pattern[0] and copies >= count:
                found = match(pattern, atom, values)
                if found is not None:
                    left[atom] = copies - count
                    yield from self._embeddings(wanted, done + 1, found, left)
                    left[atom] = copies

    def _misses(self, absence: Absence, left: dict[Atom, int]) -> list[Comparison] | None:
        """Comparisons that keep the case's other atoms from fitting the absence."""
        misses = []
        for atom, copies in left.items():
            if copies and atom[0] == absence.atom[0] and not is_persistent(atom):
                if (tests := fit(absence, atom)) is None:
                    return None
                if self._given(tests):
                    if not (unsure := [test for test in tests if not self.order.imply(test)]):
                        return None
                    misses.append(negation(unsure[0]))
        return misses

    def _lacks(self, absence: Absence) -> bool:
        """Whether the rest of the case's states has no atom that fits."""
        if (given := self._given(absence.comparisons)) is None:
            return True
        order = differences(given[0].comparisons, self.ranges.counters, self._numerals)
        self._meter.tick(len(self.situation.absences) // 8)
        fits = (fit(known, absence.atom) for known in self.situation.absences)
        return any(
            tests is not None and all(map(order.imply, put_tests(tests, given[1])))
            for tests in fits
        )

    def _given(self, tests: Tests) -> tuple[Situation, Substitution] | None:
        self._meter.tick(3)
        simple = simplified(Situation((), self.situation.comparisons + tests))
        if simple is None:
            return None
        order = differences(simple[0].comparisons, self.ranges.counters, self._numerals)
        return simple if order.can_hold else None
