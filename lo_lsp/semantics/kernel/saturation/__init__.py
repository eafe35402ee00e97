"""The check of a saturated set of Horn clauses.

Fix a run that ends in a target, which makes each ground condition true or false. Say that an atom
holds when the solved clauses derive each of its parts, the atoms left once tuples are split.

Every clause of the set preserves holding, by induction on the size of its ground conclusion, and
then on the total size of the derivations of its hypotheses. A solved clause does by definition,
unless it concludes `p(X)` of a tuple: that is a projection, with smaller conclusions. In any other
clause the selected hypothesis is one part, derived by a solved clause, and their resolvent has
smaller derivations. Projections and resolvents are covered, so the induction applies to them.

The translation of the program is covered too. So every atom of the run holds, and so does TARGET,
which no solved clause concludes: there is no such run. None of this depends on how the evidence
chose its selection, tuples, tracked predicates or omitted values, beyond what is required below.
"""

from __future__ import annotations

from lo_lsp.semantics.evidence.saturation import TARGET, HornClause, Saturation
from lo_lsp.semantics.kernel.formulas import Bag, Rule, Tick, require, subterms, unifier
from lo_lsp.semantics.kernel.saturation.covering import Cover, instance, may_unify
from lo_lsp.semantics.kernel.saturation.translation import translation
from lo_lsp.semantics.logic.formulas import is_persistent


def check_saturation(
    saturation: Saturation, start: Bag, rules: list[Rule], targets: list[Rule], tick: Tick
) -> None:
    clauses = saturation.clauses
    atoms = [atom for c in clauses for atom in (c.conclusion, *c.hypotheses, *c.conditions)]
    terms = {term for atom in {*atoms, *saturation.tuples} for term in (atom, *subterms(atom))}
    compound = [term for term in terms if isinstance(term, tuple)]
    require(all(term and isinstance(term[0], str) for term in compound), "a term lacks its symbol")
    require(
        not any(is_persistent((name,)) for name, _ in saturation.tracked),
        "a persistent fact is never consumed, so it cannot be tracked",
    )
    cover = Cover(saturation, tick)
    for clause in translation(start, rules, targets, saturation):
        require(cover.covers(clause), "a clause of the program is not covered")

    variables = [term for term in terms if isinstance(term, int) and term >= 0]
    unused = 1 + max(variables, default=0)
    apart = {variable: variable + unused for variable in variables}
    solved: dict[object, list[HornClause]] = {}
    for clause in (clause for clause in clauses if clause.selected is None):
        require(clause.conclusion != TARGET, "a solved clause reaches a target")
        for values in cover.tuple_cases(clause.conclusion, unused):
            require(cover.covers(instance(clause, values)), "a projection is not covered")
        solved.setdefault(clause.conclusion[0], []).append(instance(clause, apart))

    for conclusion, hypotheses, conditions, selected in clauses:
        if selected is None:
            continue
        require(0 <= selected < len(hypotheses), "there is no such hypothesis")
        wanted, others = hypotheses[selected], hypotheses[:selected] + hypotheses[selected + 1 :]
        is_part = cover.parts(wanted) == [wanted] and not cover.tuple_cases(wanted, unused)
        require(is_part, "a selected hypothesis could be a tuple")
        for given, needs, tests, _ in solved.get(wanted[0], ()):
            tick()
            found = unifier(wanted, given, {}) if may_unify(wanted, given) else None
            if found is not None:
                resolvent = HornClause(conclusion, others + needs, conditions + tests)
                require(cover.covers(instance(resolvent, found)), "a resolvent is not covered")
