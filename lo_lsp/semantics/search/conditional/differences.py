"""What follows from a fact's comparisons, read as bounds on differences.

Any value is at least 1 above a lesser one, and a numeral exactly UNIT above the one before it.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise, permutations

from lo_lsp.semantics.evidence import Numerals
from lo_lsp.semantics.logic.formulas import Comparison, Term
from lo_lsp.semantics.logic.order import rank
from lo_lsp.semantics.search.conditional.situations import Tests, numbers, settled

UNIT = 2**20


def peeled(term: Term, numerals: Numerals | None) -> tuple[Term, int]:
    """The term inside the successors, and their number."""
    if numerals and isinstance(term, tuple) and len(term) == 2 and term[0] == numerals.successor:
        inner, count = peeled(term[1], numerals)
        return inner, count + 1
    return term, 0


def raised(term: Term, count: int, numerals: Numerals | None) -> Term:
    for _ in range(count if numerals else 0):
        term = (numerals.successor, term)  # type: ignore[union-attr]
    return term


class Differences:
    def __init__(self, tests: Tests, counters: frozenset[int], numerals: Numerals | None) -> None:
        """The `counters` are the variables that stand for numerals. No test is an equation."""
        self._numerals = numerals
        self._counters: set[Term] = {*counters, numerals.zero} if numerals else set()
        self._unequal = {(a, b) for a, how, b in tests if how == "!="}
        self._gaps: dict[Term, dict[Term, int]] = {}
        for counter in counters if numerals else ():
            self._add(numerals.zero, counter, 0)  # type: ignore[union-attr]
        for left, how, right in tests:
            if how != "!=":
                (low, i), (high, j) = self._point(left), self._point(right)
                step = UNIT if low in self._counters and high in self._counters else 1
                self._add(low, high, i - j + (step if how == "<" else 0))
        self._constants = sorted([term for term in self._gaps if not numbers(term)], key=rank)
        for low, high in pairwise(self._constants):
            self._add(low, high, 1)
        for middle, onward in self._gaps.items():
            steps = list(onward.items())
            for row, first in [(row, row[middle]) for row in self._gaps.values() if middle in row]:
                row.update([(t, first + n) for t, n in steps if t not in row or row[t] < first + n])
        self.can_hold = not any(row[term] for term, row in self._gaps.items()) and not any(
            self._at_least(a, b, 0) and self._at_least(b, a, 0) for a, b in self._unequal
        )

    def imply(self, test: Comparison) -> bool:
        left, how, right = test
        if (known := settled(test)) is not None or how == "=":
            return bool(known)
        apart = (left, right) in self._unequal or (right, left) in self._unequal
        if how == "!=":
            return apart or self._at_least(left, right, 1) or self._at_least(right, left, 1)
        return self._at_least(left, right, 0 if how == "<=" or apart else 1)

    def among(self, kept: set[int]) -> Iterator[Comparison]:
        """What they imply about some of the variables, so that the others can be forgotten."""
        terms = [term for term in self._gaps if kept.issuperset(numbers(term))]
        for low, high in permutations(terms, 2):
            gap = self._gaps[low].get(high)
            if gap is None or not (numbers(low) or numbers(high)):
                continue
            if low in self._counters and high in self._counters:
                count, numerals = -(-gap // UNIT), self._numerals
                if count > 0:
                    yield Comparison(raised(low, count - 1, numerals), "<", high)
                elif numbers(low):
                    yield Comparison(low, "<=", raised(high, -count, numerals))
            elif gap >= 0:
                yield Comparison(low, "<" if gap else "<=", high)
        for left, right in sorted(self._unequal, key=repr):
            if kept.issuperset(numbers(("", left, right))):
                yield Comparison(left, "!=", right)

    def _point(self, term: Term) -> tuple[Term, int]:
        inner, count = peeled(term, self._numerals)
        return (inner, count * UNIT) if inner in self._counters else (term, 0)

    def _add(self, low: Term, high: Term, gap: int) -> None:
        row = self._gaps.setdefault(low, {low: 0})
        self._gaps.setdefault(high, {high: 0})
        if gap > row.get(high, gap - 1):
            row[high] = gap

    def _at_least(self, left: Term, right: Term, gap: int) -> bool:
        (low, i), (high, j) = self._point(left), self._point(right)
        if low == high:
            return j - i >= gap
        # A constant that no comparison has lies between those that some have.
        if low not in self._gaps and not numbers(low):
            low, i = next((c for c in self._constants if rank(c) > rank(low)), low), i - 1
        if high not in self._gaps and not numbers(high):
            high, j = next((c for c in self._constants[::-1] if rank(c) < rank(high)), high), j + 1
        known = self._gaps.get(low, {}).get(high)
        return known is not None and known + j - i >= gap


differences = lru_cache(maxsize=1 << 12)(Differences)
