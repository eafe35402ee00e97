"""Predicates that hold of a few kinds of value only, such as the honest agents."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from lo_lsp.semantics.logic.formulas import Term
from lo_lsp.semantics.logic.terms import resolve_in, variables_of
from lo_lsp.semantics.search.horn.clauses import is_lone
from lo_lsp.semantics.search.horn.translation import Draft

Sorts = dict[Term, set[Term]]
"""For each such predicate, its constants, and its names by the rule that makes them."""


def sorts_among(names: Collection[Term], drafts: Sequence[Draft]) -> Sorts:
    sorts: Sorts = {name: set() for name in names}
    is_settled = False
    while not is_settled:
        is_settled = True
        for draft in drafts:
            if (name := draft.conclusion[0]) not in sorts:
                continue
            kinds = _kinds(draft, sorts)
            if kinds is None:
                del sorts[name]
            elif kinds <= sorts[name]:
                continue
            else:
                sorts[name] |= kinds
            is_settled = False
    return sorts


def _kinds(draft: Draft, sorts: Sorts) -> set[Term] | None:
    conclusion = resolve_in(draft.conclusion, draft.unifier)
    if is_lone(conclusion):
        same = [atom[0] for atom in draft.hypotheses if atom[1:] == conclusion[1:]]
        given = [sorts[name] for name in same if name in sorts]
        return set.intersection(*given) if given else None
    is_free = {*variables_of([conclusion])}.isdisjoint(variables_of(draft.hypotheses))
    return {conclusion[1:]} if is_free else None
