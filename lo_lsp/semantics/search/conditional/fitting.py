"""What it takes for an atom with variables to fit, or to miss, a `no` or an `each`."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from itertools import product

from lo_lsp.semantics.logic.formulas import Absence, Atom, Broadcast, Comparison, Term
from lo_lsp.semantics.logic.terms import Substitution, is_variable, replace
from lo_lsp.semantics.search.conditional.situations import (
    OWN,
    Tests,
    negation,
    numbers,
    put_tests,
    settled,
)

NEVER: Tests = (Comparison("0", "=", "1"),)


def fit(part: Absence | Broadcast, atom: Atom) -> Tests | None:
    """The comparisons under which it fits. None if that turns on the shape of a variable."""
    return _fit(part.atom, part.comparisons, atom) if part.atom[0] == atom[0] else NEVER


@lru_cache(maxsize=1 << 14)
def _fit(pattern: Atom, conditions: Tests, atom: Atom) -> Tests | None:
    own: Substitution = {}
    tests: list[Comparison] = []

    def walk(part: Term, term: Term) -> bool:
        if isinstance(part, tuple) and isinstance(term, tuple):
            if len(part) == len(term) and part[0] == term[0]:
                return all(map(walk, part[:0:-1], term[:0:-1]))
        elif all(number < OWN or number in own for number in numbers(part)):
            tests.append(Comparison(replace(part, own), "=", term))
            return True
        elif isinstance(part, int):
            own[part] = term
            return True
        elif is_variable(term):
            return False
        tests.extend(NEVER)
        return False

    if not walk(pattern, atom):
        return NEVER if NEVER[0] in tests else None
    tests += put_tests(conditions, own)
    if False in map(settled, tests):
        return NEVER
    return tuple([test for test in tests if settled(test) is None])


def ways_to_miss(fits: Iterable[Tests | None]) -> Iterable[Tests]:
    """One for each way in which none of them holds."""
    possible = dict.fromkeys([tests for tests in fits if tests is not None and tests != NEVER])
    return product(*([negation(test) for test in tests] for tests in possible))
