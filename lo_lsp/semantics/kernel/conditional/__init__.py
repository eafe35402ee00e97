"""The check that facts with conditions are closed under every clause.

Why it suffices: no reachable state holds an absent predicate, leaves a domain or breaks a bound.
Of the others, one that fits a target holds a fact, and so does one with a step to a state that
holds a fact. The start holds none, so no path from it ends in a target, and every proof has such a
path. Wherever the check cannot tell, it takes a predecessor to stand for more states, never fewer.
"""

from __future__ import annotations

from lo_lsp.semantics.evidence import ConditionalClosure, Situation
from lo_lsp.semantics.kernel.conditional.cases import LOCAL, Case, case_of, localised
from lo_lsp.semantics.kernel.conditional.cover import Cover
from lo_lsp.semantics.kernel.conditional.domains import Domains
from lo_lsp.semantics.kernel.conditional.predecessors import predecessors, with_premises
from lo_lsp.semantics.kernel.formulas import (
    Bag,
    Rule,
    Tick,
    checked_bag,
    embeddings,
    minus,
    numbers,
    require,
)
from lo_lsp.semantics.kernel.invariants import Invariants
from lo_lsp.semantics.kernel.signature import Signature
from lo_lsp.semantics.kernel.steps import ample, linear, results
from lo_lsp.semantics.logic.formulas import Absence, Atom, Term, is_persistent, predicate_of


def check_conditional_closure(
    closure: ConditionalClosure, start: Bag, rules: list[Rule], targets: list[Rule], tick: Tick
) -> None:
    rules = [_followed(rule, dict(closure.followed)) for rule in rules]
    invariants = Invariants(closure.absent, closure.bounds, start, rules, tick)
    domains = Domains(closure, start, invariants.rules)
    facts = [_checked(fact, start, tick) for fact in closure.facts]
    cover = Cover(facts, domains, invariants, tick)
    at_start = {atom[0] for atom in start}
    steps = [(rule, branch) for rule in invariants.rules for branch in rule.branches]

    def is_ruled_out(case: Case, made: list[Atom], first: int) -> bool:
        """A persistent fact that a step has made stands beside those that the step read."""
        if cover.rules_out(case_of(*case)):
            return True
        return bool(made) and all(
            is_ruled_out(
                with_premises(case, made[0], rule, source, first),
                made[1:],
                first + rule.variable_count,
            )
            for rule, branch in steps
            for source in branch
            if source[0] == made[0][0]
        )

    for target in targets:
        absences = [localised(no, target.variable_count) for no in target.absences]
        if target.exact:
            predicates = map(predicate_of, linear(dict.fromkeys(Signature(start, rules).atoms, 1)))
            absences += [Absence((name, *range(LOCAL, LOCAL + n))) for name, n in set(predicates)]
        case = Case(target.head, target.comparisons, tuple(absences))
        later = [atom for atom in target.head if is_persistent(atom) and atom[0] not in at_start]
        covered = is_ruled_out(case, later, target.variable_count)
        require(covered, f"clause {target.number + 1} is not ruled out")

    # A step that adds no predicate of a fact's atoms, and takes none of its absences, cannot
    # make it hold.
    adding: dict[Term, list[int]] = {}
    taking: dict[Term, list[int]] = {}
    for index, (rule, branch) in enumerate(steps):
        for atom in (*minus(branch, rule.head), *(a for e in rule.broadcasts for a, _ in e.body)):
            adding.setdefault(atom[0], []).append(index)
        for atom in (*minus(linear(rule.head), branch), *(each.atom for each in rule.broadcasts)):
            taking.setdefault(atom[0], []).append(index)
    for fact in facts:
        indexes = {index for atom in fact.atoms for index in adding.get(atom[0], ())}
        indexes |= {index for no in fact.absences for index in taking.get(no.atom[0], ())}
        for rule, branch in map(steps.__getitem__, sorted(indexes)):
            closed = all(map(cover.rules_out, predecessors(rule, branch, fact, tick)))
            require(closed, f"the facts are not closed under clause {rule.number + 1}")


def _followed(rule: Rule, chosen: dict[int, int]) -> Rule:
    if len(rule.branches) < 2 or rule.number not in chosen:
        return rule
    require(0 <= chosen[rule.number] < len(rule.branches), "there is no such branch")
    return rule._replace(branches=[rule.branches[chosen[rule.number]]])


def _checked(fact: Situation, start: Bag, tick: Tick) -> Case:
    """The fact, which must be well formed and not hold at the start."""
    atoms = checked_bag(fact.atoms)
    own = numbers(atoms)
    require(own == set(range(len(own))), "a fact's variables are not numbered from 0")
    for part in (Absence(("",), fact.comparisons), *fact.absences):
        known = own | numbers([part.atom])
        compared = numbers(side for left, _, right in part.comparisons for side in (left, right))
        require(min(known, default=0) >= 0, "a fact holds a fresh name")
        require(compared <= known, "a fact compares a variable that none of its atoms has")
    ending = Rule(0, atoms, [], len(own), [], False, fact.comparisons, fact.absences)
    for values in embeddings(atoms, ample(start), tick):
        require(isinstance(results(ending, values, start), str), "a fact holds at the start")
    return Case(atoms, fact.comparisons, tuple(localised(no, len(own)) for no in fact.absences))
