"""A guess for state that evolves without end, such as a counter: it never takes one value twice.

A way to a target may need two distinct copies of much the same atom. Tracing both back leads to
two copies of an earlier value, and the clause that rules out any such twins covers that case.
"""

from __future__ import annotations

from collections.abc import Collection
from itertools import combinations, count

from lo_lsp.semantics.evidence.saturation import DIFFER, HELD, TAKEN, TARGET
from lo_lsp.semantics.logic.formulas import Atom, Term
from lo_lsp.semantics.logic.terms import unify, variables_of
from lo_lsp.semantics.search.horn.clauses import APART, Clause, Renaming, is_lone
from lo_lsp.semantics.search.horn.conditions import must_differ, taker_of
from lo_lsp.semantics.search.horn.translation import Draft


def without_all_but_twins(clause: Clause, evolving: Collection[Term]) -> Draft | None:
    """A more general clause for a target, which has only the twins and what consumed them."""
    held = [atom for atom in clause.hypotheses if str(atom[0]).startswith(HELD)]
    if clause.conclusion != TARGET or not all(a in held or is_lone(a) for a in clause.hypotheses):
        return None
    for one, other in combinations([atom for atom in held if atom[0] in evolving], 2):
        identities = one[-1], other[-1]
        takings = [c for c in clause.conditions if c[0] == TAKEN and c[1] in identities]
        if _are_alike(one[:-1], other[:-1], takings) and must_differ(
            *identities, clause.conditions
        ):
            unused = count(APART)
            takers = [
                (TAKEN, identity, (taker[0], *[next(unused) for _ in taker[1:]]))
                for _, identity, taker in takings
                if isinstance(taker, tuple)
            ]
            return Draft(TARGET, (one, other), (*takers, (DIFFER, *identities)), {})
    return None


def _are_alike(one: Atom, other: Atom, takings: list[Atom]) -> bool:
    if unify(one, other, {}) is None or {*variables_of([one])}.isdisjoint(variables_of([other])):
        return False
    is_one_rule = len(takings) == 2 and taker_of(takings[0]) == taker_of(takings[1])
    return is_one_rule or Renaming({}).atom(one) == Renaming({}).atom(other)
