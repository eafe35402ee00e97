"""Ways to split a case: comparisons of which one holds in each of its states."""

from __future__ import annotations

from itertools import combinations

from lo_lsp.semantics.logic.formulas import Comparison, Term, is_persistent
from lo_lsp.semantics.logic.terms import is_variable
from lo_lsp.semantics.search.conditional.entailment import Case
from lo_lsp.semantics.search.conditional.fitting import fit
from lo_lsp.semantics.search.conditional.situations import negation

Ways = list[Comparison]


def before_guessing(case: Case, untested: set[Term]) -> Ways | None:
    """A split whose cases give smaller guesses than the whole would. No way at all refutes it."""
    compared = _compared(case)
    for values in compared.values():
        # More variables than values, as in two majorities: some two of them are equal.
        crowd = [variable for variable, own in compared.items() if own == values]
        if len(crowd) > len(values) > 2:
            pairs = (Comparison(one, "=", other) for one, other in combinations(crowd, 2))
            equal = next(filter(case.allows, pairs), None)
            return [equal, negation(equal)] if equal else []
    for variable, values in compared.items():
        if len(values & untested) < 2:  # Else the cases would be alike.
            return _each_value(variable, values)
    if (same := _may_fit(case)) is not None:
        return [negation(same), same]
    ways = less_or_equal(case)
    return ways if ways and not case.allows(ways[0]) else None


def less_or_equal(case: Case) -> Ways | None:
    for left, how, right in case.situation.comparisons:
        if how == "<=" and not case.order.imply(Comparison(left, "<", right)):
            return [Comparison(left, "<", right), Comparison(left, "=", right)]
    return None


def by_value(case: Case) -> Ways | None:
    return next((_each_value(*item) for item in _compared(case).items()), None)


def _each_value(variable: int, values: frozenset[str]) -> Ways:
    return [Comparison(variable, "=", value) for value in sorted(values)]


def _compared(case: Case) -> dict[int, frozenset[str]]:
    """The variables that have few values and are compared, or that have only one."""
    parts = (case.situation.comparisons, *(no.comparisons for no in case.situation.absences))
    sides = {side for part in parts for left, _, right in part for side in (left, right)}
    return {v: few for v, few in case.ranges.finite.items() if v in sides or len(few) == 1}


def _may_fit(case: Case) -> Comparison | None:
    """An open equation on which it turns whether one of its atoms is of a kind that the rest lacks.

    Only an atom that is not can be left out of a guess that keeps the absence.
    """
    atoms, _, absences = case.situation
    fits = (fit(no, atom) or () for no in absences for atom, _ in atoms if not is_persistent(atom))
    for test in (test for tests in fits if all(map(case.allows, tests)) for test in tests):
        left, how, right = test
        if how == "=" and is_variable(left) and is_variable(right) and case.is_open(test):
            return test
    return None
