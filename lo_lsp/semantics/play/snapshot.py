"""A state as the clause of a `reachable` statement."""

from __future__ import annotations

from itertools import combinations, pairwise

from lo_lsp.semantics.logic.formulas import TOP, Clause, Comparison, Multiset, Term
from lo_lsp.semantics.logic.multisets import renamed
from lo_lsp.semantics.logic.order import rank
from lo_lsp.semantics.logic.terms import replace
from lo_lsp.semantics.play.position import names_in
from lo_lsp.semantics.play.sorts import Sorts

MOST_TOLD_APART_IN_PAIRS = 5


def snapshot(state: Multiset, sorts: Sorts) -> tuple[Clause, list[int]]:
    """The clause, and the name that each of its variables stands for.

    The names of one sort differ. Where the spec looks at their order, or they are many, a chain
    of `<` says so.
    """
    names = list(dict.fromkeys(names_in(atom for atom, _ in state)))
    variables = {name: number for number, name in enumerate(names)}
    comparisons: list[Comparison] = []
    for sort, values in sorts.values_in(state).items():
        own: list[Term] = sorted([value for value in values if isinstance(value, int)], key=rank)
        if sort in sorts.ordered or len(own) > MOST_TOLD_APART_IN_PAIRS:
            constants = [value for value in values if isinstance(value, str)]
            chain = [*sorted(constants, key=rank)[-1:], *own] if sort in sorts.ordered else own
            comparisons += [Comparison(low, "<", high) for low, high in pairwise(chain)]
        else:
            comparisons += [Comparison(one, "!=", other) for one, other in combinations(own, 2)]
    when = tuple(
        Comparison(replace(left, variables), relation, replace(right, variables))
        for left, relation, right in dict.fromkeys(comparisons)
    )
    return Clause(renamed(state, variables), TOP, len(names), "reachable", when), names
