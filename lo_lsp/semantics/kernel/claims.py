"""What evidence a verdict needs."""

from __future__ import annotations

from functools import cached_property

from lo_lsp.semantics.evidence import (
    Claim,
    Closure,
    ConditionalClosure,
    Exhaustion,
    Proof,
    Refutation,
    StateEquation,
    Unfolding,
)
from lo_lsp.semantics.evidence.saturation import Saturation
from lo_lsp.semantics.kernel.closure import check_closure
from lo_lsp.semantics.kernel.exhaustion import check_exhaustion
from lo_lsp.semantics.kernel.formulas import (
    Bag,
    Rejected,
    Rule,
    Tick,
    bag,
    binders,
    premises,
    put_all,
    require,
)
from lo_lsp.semantics.kernel.proofs import replay
from lo_lsp.semantics.kernel.steps import joined
from lo_lsp.semantics.kernel.unfolding import unfolded
from lo_lsp.semantics.kernel.weights import check_state_equation
from lo_lsp.semantics.logic.formulas import One, Program


def verify(program: Program, claim: Claim) -> None:
    """Raise Rejected unless the claim's evidence holds for the program."""
    Kernel(program).verify(claim)


class Kernel:
    """Checks claims about one program. `tick` is called often, and may raise to stop the check."""

    def __init__(self, program: Program, tick: Tick = lambda: None) -> None:
        self._program = program
        self._tick = tick
        self._rules: dict[int, Rule] = {}
        self._replayed: dict[tuple[int, int], tuple[Proof, set[int]]] = {}
        self._accepted: dict[tuple[int, int, bool], tuple[Refutation, set[int]]] = {}

    def verify(self, claim: Claim) -> None:
        """A claim about one target is about paths: each branch of `&` is a way to go on."""
        require(0 <= claim.query < len(self._program.queries), "there is no such goal")
        if claim.target is not None:
            require(not self._rule(claim.target).branches, "the target is not a property")
        try:
            if isinstance(claim.evidence, Proof):
                self._check_proof(claim, claim.evidence)
            else:
                self._check_refutations(claim, claim.evidence)
        except RecursionError:
            raise Rejected("a term is nested too deeply") from None

    def _check_proof(self, claim: Claim, proof: Proof) -> None:
        query, clauses = self._program.queries[claim.query], self._program.clauses
        key = claim.query, id(proof)  # Kept below, so its id is never reused.
        if key not in self._replayed:
            ordered = any(clause.has_conditions for clause in clauses)
            self._replayed[key] = proof, replay(proof, query, self._rule, ordered, self._tick)
        ends = self._replayed[key][1]
        if claim.target is None:
            whole = proof.branch is None and all(step.branch is None for step in proof.steps)
            require(whole, "a branch of `&` is left unproved")
            right = all(clauses[end].kind == "clause" for end in ends)
        else:
            right = ends == {claim.target}
        require(right, "the proof ends in the wrong clause")

    def _check_refutations(self, claim: Claim, refutations: tuple[Refutation, ...]) -> None:
        query = self._program.queries[claim.query]
        names = {variable: -1 - variable for variable in range(query.variable_count)}
        starts = [joined({}, put_all(start, names)) for start in premises(query.goal)]
        wanted = self._properties if claim.target is None else {claim.target}
        # Separate refutations add up only if each follows every branch of every `&`.
        by_paths = self._forks and (claim.target is not None or len(refutations) > 1)
        left = [wanted for _ in starts]
        for refutation in refutations:
            require(0 <= refutation.start < len(starts), "the goal has no such branch")
            key = claim.query, id(refutation), by_paths  # Kept below, so its id is never reused.
            if key not in self._accepted:
                self._check(refutation, starts[refutation.start], by_paths)
                self._accepted[key] = refutation, set(refutation.targets)
            left[refutation.start] = left[refutation.start] - self._accepted[key][1]
        if claim.target is None:  # One branch that no proof closes is enough.
            shown = any(not left[refutation.start] for refutation in refutations)
        else:
            shown = not any(left)
        require(shown, "the evidence leaves out a property")

    def _check(self, refutation: Refutation, start: Bag, by_paths: bool) -> None:
        rules = [rule for rule in self._all_rules if rule.branches]
        targets = [self._rule(index) for index in refutation.targets]
        require(not any(target.branches for target in targets), "a target is not a property")
        _refute(refutation, start, _paths(rules) if by_paths else rules, targets, self._tick)

    @cached_property
    def _forks(self) -> bool:
        return any(len(rule.branches) > 1 for rule in self._all_rules)

    @cached_property
    def _all_rules(self) -> list[Rule]:
        return [self._rule(index) for index in range(len(self._program.clauses))]

    @cached_property
    def _properties(self) -> set[int]:
        clauses = self._program.clauses
        ending = (rule.number for rule in self._all_rules if not rule.branches)
        return {index for index in ending if clauses[index].kind == "clause"}

    def _rule(self, index: int) -> Rule:
        if index not in self._rules:
            require(0 <= index < len(self._program.clauses), "there is no such clause")
            clause = self._program.clauses[index]
            body, count = clause.body, clause.variable_count
            if isinstance(body, One):
                rule = Rule(index, bag(clause.head), [], count, [], exact=True)
            else:
                bound = binders(body) if count else []
                rule = Rule(index, bag(clause.head), premises(body), count, bound, exact=False)
            if clause.has_conditions:
                rule = Rule(*rule[:6], clause.comparisons, clause.absences, clause.broadcasts)
            self._rules[index] = rule
        return self._rules[index]


def _paths(rules: list[Rule]) -> list[Rule]:
    return [rule._replace(branches=[part]) for rule in rules for part in rule.branches]


def _refute(
    refutation: Refutation, start: Bag, rules: list[Rule], targets: list[Rule], tick: Tick
) -> None:
    match refutation:
        case Closure():
            check_closure(refutation, start, rules, targets, tick)
        case Exhaustion():
            check_exhaustion(refutation, start, rules, targets, tick)
        case StateEquation():
            check_state_equation(refutation, start, rules, targets, tick)
        case ConditionalClosure():  # These two are loaded only when needed, for start-up's sake.
            from lo_lsp.semantics.kernel.conditional import check_conditional_closure

            check_conditional_closure(refutation, start, rules, targets, tick)
        case Saturation():
            from lo_lsp.semantics.kernel.saturation import check_saturation

            check_saturation(refutation, start, rules, targets, tick)
        case Unfolding():
            start, net = unfolded(refutation.atoms, start, rules + targets, tick)
            rules, ends = [r for r in net if r.branches], [r for r in net if not r.branches]
            _refute(refutation.net, start, rules, ends, tick)
