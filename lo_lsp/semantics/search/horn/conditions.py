"""What the conditions of a clause rule out. They speak of one run, and are never resolved."""

from __future__ import annotations

from collections.abc import Sequence

from lo_lsp.semantics.evidence.saturation import DIFFER, ENDS_WITH, ENDS_WITHOUT, TAKEN
from lo_lsp.semantics.logic.formulas import Atom, Term
from lo_lsp.semantics.logic.terms import Substitution, check_growth, unify
from lo_lsp.semantics.search.horn.clauses import Renaming


def settled(conditions: Sequence[Atom], unifier: Substitution) -> Substitution | None:
    """The unifier extended until nothing has two takers, or None if no run meets the conditions."""
    while True:
        check_growth(("", *unifier), unifier)
        renamed, merged = Renaming(unifier).atom, unifier
        first: dict[Atom, Atom] = {}
        for taking in (condition for condition in conditions if condition[0] == TAKEN):
            if (other := first.setdefault(renamed(taking[:2]), taking)) is not taking:
                if (extended := unify(other, taking, merged)) is None:
                    return None
                merged = extended
        if len(merged) == len(unifier):
            tests = [renamed(condition) for condition in conditions if condition[0] != TAKEN]
            return None if any(_is_false(test, tests) for test in tests) else unifier
        unifier = merged


def must_differ(left: Term, right: Term, conditions: Sequence[Atom]) -> bool:
    equal = unify(left, right, {})
    return equal is None or settled(conditions, equal) is None


def taker_of(taking: Atom) -> Term:
    """Its rule, and the place in that rule's head."""
    return taking[2][0] if isinstance(taking[2], tuple) else taking[2]


def _is_false(test: Atom, tests: list[Atom]) -> bool:
    if test[0] == DIFFER:
        return test[1] == test[2]
    return test[0] == ENDS_WITHOUT and (ENDS_WITH, test[1]) in tests
