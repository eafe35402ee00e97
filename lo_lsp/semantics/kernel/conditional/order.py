"""Whether comparisons can hold together. False is sure, and True may not be.

Why: any finitely many values can be given whole numbers in their order, with each numeral STEP
more than the one before it. Each `<` and `<=` then bounds a difference, and no cycle can gain.
"""

from __future__ import annotations

from functools import lru_cache
from itertools import pairwise

from lo_lsp.semantics.evidence import Numerals
from lo_lsp.semantics.kernel.conditional.cases import put_tests, truth
from lo_lsp.semantics.kernel.formulas import Values, numbers, put, unifier
from lo_lsp.semantics.kernel.steps import position
from lo_lsp.semantics.logic.formulas import Comparison, Term

STEP = 10**9


def counted(term: Term, numerals: Numerals | None) -> tuple[Term, int]:
    """What is left of the term without the successors around it, and how many those are."""
    count = 0
    while numerals and isinstance(term, tuple) and term[:-1] == (numerals.successor,):
        term, count = term[1], count + 1
    return term, count


@lru_cache(maxsize=1 << 14)
def satisfiable(
    tests: frozenset[Comparison], counters: frozenset[int], numerals: Numerals | None
) -> bool:
    """`counters` are the variables that stand for numerals."""
    values: Values | None = {}
    for left, how, right in tests:
        if how == "=" and values is not None:
            values = unifier(left, right, values)
    if values is None:
        return False
    bases = {counted(put(variable, values), numerals)[0] for variable in counters}
    bases = {base for base in bases if isinstance(base, int)} | set(
        numerals[:1] if numerals else ()
    )

    def point(term: Term) -> tuple[Term, int]:
        base, count = counted(term, numerals)
        return (base, count * STEP) if base in bases else (term, 0)

    bounds = [(numerals.zero, base, 0) for base in bases] if numerals else []
    unequal = []
    for left, how, right in put_tests(tests, values):
        (low, i), (high, j) = point(left), point(right)
        if truth(Comparison(left, how, right)) is False:
            return False
        if how == "!=":
            unequal.append((low, high, i - j))
        elif how != "=":
            strict = STEP if low in bases and high in bases else 1
            bounds.append((low, high, i - j + (strict if how == "<" else 0)))  # type: ignore[arg-type]
    gaps = _closed(bounds)  # type: ignore[arg-type]
    if any(row[node] > 0 for node, row in gaps.items()):
        return False

    def at_least(low: Term, high: Term, gap: int) -> bool:
        return gap <= 0 if low == high else gaps.get(low, {}).get(high, gap - 1) >= gap

    return not any(at_least(a, b, gap) and at_least(b, a, -gap) for a, b, gap in unequal)


def _closed(bounds: list[tuple[Term, Term, int]]) -> dict[Term, dict[Term, int]]:
    """For each two terms, the most by which the second is known to exceed the first."""
    gaps = {node: {node: 0} for bound in bounds for node in bound[:2]}
    ground = sorted((node for node in gaps if not numbers([node])), key=position)
    for low, high, gap in (*bounds, *((low, high, 1) for low, high in pairwise(ground))):
        gaps[low][high] = max(gap, gaps[low].get(high, gap))
    for middle, onward in gaps.items():
        steps = list(onward.items())
        for row in [row for row in gaps.values() if middle in row]:
            first = row[middle]
            for high, gap in steps:
                if high not in row or row[high] < first + gap:
                    row[high] = first + gap
    return gaps
