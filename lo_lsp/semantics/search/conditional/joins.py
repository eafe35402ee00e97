"""The order in which a fact's atoms are looked up in the samples, and what each lookup needs."""

from __future__ import annotations

from collections import Counter
from functools import lru_cache
from typing import NamedTuple

from lo_lsp.semantics.evidence import Situation
from lo_lsp.semantics.logic.formulas import Atom, Comparison, Term, is_persistent
from lo_lsp.semantics.logic.terms import replace_in
from lo_lsp.semantics.search.conditional.situations import mentioned, numbers, put_tests

_Part = tuple[Atom, int, tuple[Comparison, ...]]


class Join(NamedTuple):
    pattern: Atom
    copies: int
    """0 for an absence."""
    tests: tuple[Comparison, ...]
    is_counted: bool
    """Whether it matters which of its predicate's atoms it is, or how often that is there."""
    known: list[int]
    new: list[int]
    """Its variables that matter: those that have a value already, and those that get one."""
    before: list[int]
    after: list[int]
    """The variables whose values are kept on either side of it."""
    later_names: set[Term]
    table: tuple[Atom, tuple[int, ...], tuple[int, ...], bool, tuple[Comparison, ...]]
    """The same for any two joins that can use the same rows."""


@lru_cache(maxsize=1 << 10)
def joins(fact: Situation) -> list[Join]:
    parts = [*_in_order(fact), *((atom, 0, tests) for atom, tests in fact.absences)]
    linear = Counter([atom[0] for atom, _, _ in parts if not is_persistent(atom)])
    needed, names, backward = set[int](), set[Term](), []
    for atom, _, tests in reversed(parts):
        backward.append((needed, names))
        needed = needed.union(numbers(atom), mentioned(tests))
        names = names | {atom[0]} & linear.keys()
    planned, live = [], list[int]()
    for (atom, copies, tests), (needed, names) in zip(parts, reversed(backward), strict=True):
        inner = [test for test in tests if mentioned([test]).issubset(numbers(atom))]
        tests = tuple([test for test in tests if test not in inner])
        own, matter = numbers(atom), mentioned(tests) | (needed if copies else set())
        known, new = (
            [v for v in own if v in live],
            [v for v in own if v in matter and v not in live],
        )
        after = [variable for variable in (*live, *(new if copies else ())) if variable in needed]
        is_counted = copies > 1 or linear[atom[0]] > 1
        places = {variable: n for n, variable in enumerate(own)}
        pattern, filters = replace_in(atom, places), put_tests(inner, places)
        table = (
            pattern,
            tuple(map(own.index, known)),
            tuple(map(own.index, new)),
            is_counted,
            filters,
        )
        planned.append(Join(atom, copies, tests, is_counted, known, new, live, after, names, table))
        live = after
    return planned


def _in_order(fact: Situation) -> list[_Part]:
    """Next is the atom that leaves the fewest variables to keep, with the tests it settles."""
    parts, known, waiting, tests = [], set[int](), list(fact.atoms), fact.comparisons

    def kept_after(item: tuple[Atom, int]) -> tuple[int, int]:
        bound = known.union(numbers(item[0]))
        open_tests = [test for test in tests if not mentioned([test]) <= bound]
        later = mentioned(open_tests).union(*(numbers(o[0]) for o in waiting if o is not item))
        return len(bound & later), len(open_tests)

    while waiting:
        atom, count = item = min(waiting, key=kept_after) if len(waiting) > 2 else waiting[0]
        waiting.remove(item)
        known.update(numbers(atom))
        ready = tuple([test for test in tests if mentioned([test]) <= known])
        tests = tuple([test for test in tests if test not in ready])
        parts.append((atom, count, ready))
    return parts
