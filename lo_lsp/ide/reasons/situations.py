"""The facts of a closure as a user would write them: atoms, and a `when`."""

from __future__ import annotations

from collections import Counter

from lo_lsp.ide.analysis import Analysis
from lo_lsp.semantics.evidence import Situation
from lo_lsp.semantics.logic.formulas import Clause, Comparison, Copies, Term, predicate_of
from lo_lsp.semantics.logic.multisets import size
from lo_lsp.semantics.logic.terms import leaves
from lo_lsp.syntax.printer import conditions_text, multiset_text, variable_name

SMALL = 3


def telling_first(
    analysis: Analysis, facts: list[Situation], targets: list[Clause]
) -> list[Situation]:
    """Small ones that are close to a target. The evidence has the closest first.

    One that repeats a target says nothing new, nor does one about the likes of `init`, and one that
    only says that there are no two of something says little.
    """
    shapes = {_shape(Situation(each.head, each.comparisons, each.absences)) for each in targets}
    named = {predicate_of(atom) for clause in targets for atom, _ in clause.head}
    goals = (query.goal for query in analysis.spec.program.queries)
    starts = {goal.atom for goal in goals if isinstance(goal, Copies)}

    def dullness(fact: Situation) -> tuple[bool, bool, bool, int]:
        is_setting_up = not starts.isdisjoint(dict(fact.atoms))
        predicates = {predicate_of(atom) for atom, _ in (*fact.atoms, *fact.absences)}
        is_plain = (
            len(predicates) == 1 and len(fact.comparisons) < 2 and named.isdisjoint(predicates)
        )
        parts = max(SMALL, size(fact.atoms) + len(fact.absences))
        return is_setting_up, _shape(fact) in shapes, is_plain, parts

    return sorted(facts, key=dullness)


def situation_text(analysis: Analysis, fact: Situation) -> str:
    """With `_` for a variable that ties nothing together."""
    fact = fact._replace(comparisons=_with_equalities(fact.comparisons))
    uses = Counter(leaf for leaf in _leaves(fact) if isinstance(leaf, int))
    tying = [variable for variable, count in uses.items() if count > 1]

    def name(variable: int) -> str:
        return variable_name(tying.index(variable)) if variable in tying else "_"

    expand = all(count <= 2 for _, count in fact.atoms)
    atoms = multiset_text(fact.atoms, name, analysis.spelling, expand)
    conditions = conditions_text(fact.comparisons, fact.absences, name, analysis.spelling)
    return f"{atoms} when {conditions}" if conditions else atoms


def _with_equalities(comparisons: tuple[Comparison, ...]) -> tuple[Comparison, ...]:
    """`X = Y` for `X <= Y, Y <= X`."""
    kept: list[Comparison] = []
    for left, relation, right in comparisons:
        converse = Comparison(right, "<=", left)
        if relation == "<=" and converse in kept:
            kept[kept.index(converse)] = Comparison(left, "=", right)
        else:
            kept.append(Comparison(left, relation, right))
    return tuple(kept)


def _leaves(fact: Situation) -> list[int | str]:
    comparisons = [*fact.comparisons, *(each for no in fact.absences for each in no.comparisons)]
    terms: list[Term] = [atom for atom, count in fact.atoms for _ in range(min(count, 2))]
    terms += [side for left, _, right in comparisons for side in (left, right)]
    return [leaf for term in (*terms, *(no.atom for no in fact.absences)) for leaf in leaves(term)]


def _shape(fact: Situation) -> tuple[int, frozenset[str]]:
    """Equal for facts that differ only in their variables, and for few others."""
    names = [str(atom[0]) for atom, _ in (*fact.atoms, *fact.absences)]
    constants = [leaf for leaf in _leaves(fact) if isinstance(leaf, str)]
    return size(fact.atoms), frozenset(names + constants)
