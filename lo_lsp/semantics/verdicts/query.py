"""The questions that a query raises, each answered by the search and then put to the kernel."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import cached_property
from itertools import count

from lo_lsp.semantics.budget import Meter, OutOfBudget
from lo_lsp.semantics.evidence import Claim, Evidence, Proof, Refutation, Step
from lo_lsp.semantics.kernel import Kernel, Rejected
from lo_lsp.semantics.logic.formulas import Program
from lo_lsp.semantics.logic.order import new_names
from lo_lsp.semantics.logic.rules import Rule, branches_of, split
from lo_lsp.semantics.logic.step import Move, ground
from lo_lsp.semantics.logic.terms import leaves, replace_in
from lo_lsp.semantics.report import GaveUp, Lead
from lo_lsp.semantics.search.question import Answer, Question
from lo_lsp.semantics.search.race import decide
from lo_lsp.semantics.search.system import System
from lo_lsp.semantics.search.tasks import Entrant, Task, race


class QuerySearch:
    """About one query. `rules` are the program's clauses that have a branch."""

    def __init__(self, program: Program, query: int, rules: Sequence[Rule], meter: Meter) -> None:
        self.query = query
        self._rules = rules
        self._meter = meter
        goal = program.queries[query]
        self.names = new_names()
        self._values = tuple(next(self.names) for _ in range(goal.variable_count))
        self._starts = [ground(branch, self._values) for branch in branches_of(goal.goal)]
        self._open: list[Question] = []
        self._forks = any(len(rule.branches) > 1 for rule in rules)

    @property
    def is_linear(self) -> bool:
        """Whether every proof is a single path."""
        return len(self._starts) == 1 and not self._forks

    @cached_property
    def path_systems(self) -> list[System]:
        """One for each branch of the goal, with each branch of a `&` as a rule of its own."""
        if not self._forks:
            return self._tree_systems
        rules = [part for rule in self._rules for part in split(rule)]
        return [System(start, rules) for start in self._starts]

    def provable(self, targets: Sequence[Rule]) -> Task[Evidence]:
        """Whether every branch can end in a target."""
        proofs: dict[int, list[Move]] = {}

        def branch(number: int, system: System) -> Task[Evidence | None]:
            answer = yield from self._decide(
                Question(number, system, targets, self.names, self._meter)
            )
            if isinstance(answer, tuple):
                return answer
            proofs[number] = answer
            return None

        tasks = [Entrant(branch(*numbered)) for numbered in enumerate(self._tree_systems)]
        refutation = yield from race(tasks, self._meter)
        return refutation or self._proof([move for n in sorted(proofs) for move in proofs[n]], None)

    def reachable(self, targets: Sequence[Rule], shortest: bool = True) -> Task[Evidence]:
        """Whether some path comes to a target."""
        refutations: list[Refutation] = []

        def branch(number: int, system: System) -> Task[Evidence | None]:
            question = Question(number, system, targets, self.names, self._meter, shortest)
            answer = yield from self._decide(question)
            if isinstance(answer, list):
                return self._proof(answer, number if len(self._starts) > 1 else None)
            refutations.extend(answer)
            return None

        tasks = [Entrant(branch(*numbered)) for numbered in enumerate(self.path_systems)]
        return (yield from race(tasks, self._meter)) or tuple(refutations)

    def lead(self, clauses: Collection[int]) -> Lead:
        """From the latest unanswered question about all of these targets."""
        from lo_lsp.semantics.verdicts.leads import lead_of

        about = [question for question in self._open if set(question.clauses) >= set(clauses)]
        if not about:
            return Lead()
        lead = lead_of(about[-1])
        return lead if len(self._starts) == 1 else lead._replace(safe_steps=None)

    def _decide(self, question: Question) -> Task[Answer]:
        self._open.append(question)
        answer = yield from decide(question)
        self._open = [other for other in self._open if other is not question]
        return answer

    def accepted(self, kernel: Kernel, target: int | None, evidence: Evidence) -> Claim:
        claim = Claim(self.query, target, evidence)
        try:
            kernel.verify(claim)
        except Rejected as rejection:
            message = f"the kernel rejected the evidence ({rejection}), which is a bug in lo-lsp"
            raise OutOfBudget(GaveUp("fault", message)) from rejection
        return claim

    @cached_property
    def _tree_systems(self) -> list[System]:
        return [System(start, self._rules) for start in self._starts]

    def _proof(self, moves: list[Move], branch: int | None) -> Proof:
        """With the names numbered from -1 by age."""
        used = (("", *values) for values in (self._values, *(move.values for move in moves)))
        names = {leaf for values in used for leaf in leaves(values) if isinstance(leaf, int)}
        ages = dict(zip(sorted(names, reverse=True), count(-1, -1), strict=False))
        steps = (Step(rule.clause, replace_in(values, ages), rule.branch) for rule, values in moves)
        return Proof(tuple(steps), replace_in(self._values, ages), branch)
