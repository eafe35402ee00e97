"""Sets of states written with conditions, and what it takes for an atom to fit a pattern."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import product
from typing import NamedTuple, TypeVar

from lo_lsp.semantics.kernel.formulas import Bag, Values, bag, numbers, put, put_all, unifier
from lo_lsp.semantics.kernel.steps import are_true, joined
from lo_lsp.semantics.logic.formulas import Absence, Atom, Broadcast, Comparison, Term

Part = TypeVar("Part", Absence, Broadcast)

LOCAL = 10**9
"""The variables that belong to one `no` or `each` are numbered from here."""
FALSE = Comparison("a", "=", "b")


class Case(NamedTuple):
    """The states that, for some values, hold the atoms and meet the conditions."""

    atoms: Bag
    tests: tuple[Comparison, ...]
    absences: tuple[Absence, ...]


def put_tests(tests: Iterable[Comparison], values: Values) -> tuple[Comparison, ...]:
    return tuple([Comparison(put(a, values), how, put(b, values)) for a, how, b in tests])


def put_part(part: Part, values: Values) -> Part:
    (atom,), tests = put_all({part.atom: 1}, values), put_tests(part.comparisons, values)
    if isinstance(part, Absence):
        return Absence(atom, tests)
    return Broadcast(atom, tuple(put_all(bag(part.body), values).items()), tests)


def localised(part: Part, first_own: int) -> Part:
    own = sorted(number for number in numbers([part.atom]) if number >= first_own)
    return put_part(part, {variable: LOCAL + n for n, variable in enumerate(own)})


def negated(test: Comparison) -> Comparison:
    left, how, right = test
    if how in ("=", "!="):
        return Comparison(left, "=" if how == "!=" else "!=", right)
    return Comparison(right, "<" if how == "<=" else "<=", left)


@lru_cache(maxsize=1 << 14)
def truth(test: Comparison) -> bool | None:
    """None if it depends on the variables. A name is a fresh one: no variable's value has it."""
    left, how, right = test
    if left == right:
        return how in ("=", "<=")
    if how in ("=", "!="):
        values = unifier(left, right, {})
        return how == "!=" if values is None or has_name(values.values()) else None
    if all(number < 0 for number in numbers([left, right])):
        return are_true([test], {})
    is_name = [isinstance(side, int) and side < 0 for side in (left, right)]
    return is_name[1] if any(is_name) else None


def has_name(terms: Iterable[Term]) -> bool:
    return min(numbers(terms), default=0) < 0


def names_in(test: Comparison) -> bool:
    return has_name([test.left, test.right])


def to_fit(part: Absence | Broadcast, atom: Atom) -> list[Comparison] | None:
    """Comparisons that all hold just when the atom fits the part, or None if there are no such."""
    if part.atom[0] != atom[0]:
        return [FALSE]
    own: dict[int, Term] = {}
    tests: list[Comparison] = []
    pending: list[tuple[Term, Term]] = [(part.atom, atom)]
    while pending:
        pattern, term = pending.pop()
        if isinstance(pattern, int) and pattern >= LOCAL and pattern not in own:
            own[pattern] = term
        elif isinstance(pattern, tuple) and isinstance(term, tuple):
            if (pattern[0], len(pattern)) != (term[0], len(term)):
                return [FALSE]
            pending += zip(pattern[1:], term[1:], strict=True)
        elif all(number < LOCAL or number in own for number in numbers([pattern])):
            tests.append(Comparison(put(pattern, own), "=", term))
        else:
            return None if isinstance(term, int) and term >= 0 else [FALSE]
    return tests + list(put_tests(part.comparisons, own))


def ways_to_miss(fits: Iterable[list[Comparison]]) -> Iterator[tuple[Comparison, ...]]:
    """Each way to make one comparison of each list false."""
    possible = [tests for tests in fits if False not in map(truth, tests)]
    return product(*([negated(t) for t in tests if truth(t) is None] for tests in possible))


def case_of(atoms: Bag, tests: Iterable[Comparison], absences: Iterable[Absence]) -> Case | None:
    """With its equations solved and no fresh name left, or None if it has no state."""
    tests = [test for test in tests if truth(test) is False or not names_in(test)]
    values: Values | None = {}
    for left, how, right in tests:
        if how == "=" and values is not None:
            values = unifier(left, right, values)
    if values is None or False in map(truth, tests):
        return None
    tests = [test for test in put_tests(tests, values) if truth(test) is not True]
    if False in map(truth, tests):
        return None
    kept = []
    for atom, conditions in (put_part(no, values) for no in absences):
        conditions = tuple([test for test in conditions if truth(test) is not True])
        if not (has_name([atom]) or any(names_in(c) or truth(c) is False for c in conditions)):
            kept.append(Absence(atom, conditions))
    return Case(joined({}, put_all(atoms, values)), tuple(tests), tuple(kept))
