"""Many small questions of one kind: can a state that holds these atoms be reached?"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from functools import cached_property, partial

from lo_lsp.semantics.advice.runs import Run
from lo_lsp.semantics.advice.situations import as_invariant, enabling, normal, with_invariants
from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence import Closure, Evidence, Proof, Refutation, Situation
from lo_lsp.semantics.kernel import Kernel
from lo_lsp.semantics.logic.enabled import Holdings, Matcher
from lo_lsp.semantics.logic.formulas import Multiset, Program, is_persistent
from lo_lsp.semantics.logic.rules import Rule, rule_of, rules_of
from lo_lsp.semantics.search.backward.samples import Samples
from lo_lsp.semantics.search.features import Feature
from lo_lsp.semantics.search.forward.search import ForwardSearch
from lo_lsp.semantics.search.question import Question
from lo_lsp.semantics.search.system import System, atoms_of
from lo_lsp.semantics.search.tasks import finish, within
from lo_lsp.semantics.verdicts.query import QuerySearch

EXPLORING_EFFORT = 3_000
EXPLORING_EFFORT_A_RULE = 50
QUESTION_EFFORT = 20_000

GOALS, ALL_QUERIES = ("goal",), ("goal", "prove")


class Reachability:
    """Along any path, from any query of the given kinds. Nothing is computed until it is asked."""

    def __init__(
        self, program: Program, kinds: Collection[str], meter: Meter, runs: Iterable[Run] = ()
    ) -> None:
        """`runs` are known to be possible, and spare some of the search."""
        self._program = program
        self._queries = [n for n, query in enumerate(program.queries) if query.kind in kinds]
        self._meter = meter
        self._answers: dict[Situation, bool | None] = {}
        self._samples = Samples(meter)
        self._states: dict[Multiset, Holdings] = {}
        self._fired: set[int] = set()
        self._is_explored = False
        for run in runs:
            if run.query in self._queries:
                self._learn(program, run)

    @property
    def systems(self) -> list[System]:
        return [system for asker in self._askers for system in asker.path_systems]

    def can_fire(self, clause: int) -> bool | None:
        needs = enabling(self._program.clauses[clause])
        if clause in self._fired or self._is_among_samples(needs):
            return True
        self._explore()
        return clause in self._fired or self.reaches(needs)

    def has_seen(self, situation: Situation) -> bool:
        """Whether it is in a state that a little exploring or an earlier answer has come to."""
        self._explore()
        return self._is_among_samples(situation)

    def reaches(self, situation: Situation, effort: int = QUESTION_EFFORT) -> bool | None:
        """False only with evidence that the kernel has accepted. None if it takes too long."""
        situation = normal(situation)
        if situation not in self._answers:
            self._answers[situation] = self.has_seen(situation) or self._meter.attempt(
                effort + 10 * len(self._program.clauses), partial(self._search, situation)
            )
        return self._answers[situation]

    def run_to(self, targets: Sequence[int]) -> Run | None:
        """A run to one of the program's own targets. The kernel has not seen it."""
        rules = [rule_of(index, self._program.clauses[index]) for index in targets]
        for asker in self._askers:
            if isinstance(evidence := finish(asker.reachable(rules, shortest=False)), Proof):
                return Run(asker.query, evidence)
        return None

    def _search(self, situation: Situation) -> bool:
        program, index = with_invariants(self._program, [situation]), len(self._program.clauses)
        kernel = Kernel(program, self._meter.tick)
        for asker in self._askers:
            self._meter.tick(index)
            target = rule_of(index, program.clauses[index])
            evidence: Evidence = self._by_counting(asker, target)
            if not evidence:
                evidence = finish(asker.reachable([target], shortest=False))
            asker.accepted(kernel, index, evidence)
            if isinstance(evidence, Proof):
                self._learn(program, Run(asker.query, evidence))
                return True
        return False

    def _by_counting(self, asker: QuerySearch, target: Rule) -> tuple[Refutation, ...]:
        """A linear invariant settles at once what the race would come to only after a while."""
        from lo_lsp.semantics.search.backward.guide import Guide

        closures: list[Refutation] = []
        for number, system in enumerate(asker.path_systems):
            question = Question(number, system, [target], asker.names, self._meter)
            if question.features & Feature.CONDITIONS or not question.live:
                return ()
            guide = system.derived(Guide, system.is_net_with([target]), self._meter)
            if (bound := guide.bound_against(target.head)) is None:
                return ()
            closures.append(Closure(number, question.clauses, (), (bound,), question.absent))
        return tuple(closures)

    def _is_among_samples(self, situation: Situation) -> bool:
        atoms, comparisons, absences = situation
        if not (comparisons or absences or any(is_persistent(atom) for atom, _ in atoms)):
            return self._samples.have(atoms)
        matcher = Matcher(rule_of(0, as_invariant(situation)), self._meter.tick)
        return any(
            next(matcher.moves(held, lambda *_: (), iter(())), None)
            for held in reversed(self._states.values())
            if all(held.named(atom[0]) for atom, _ in atoms)
        )

    def _learn(self, program: Program, run: Run) -> None:
        self._fired.update(step.clause for step in run.proof.steps)
        self._add([firing.before for firing in run.firings(program)])

    def _add(self, states: Iterable[Multiset]) -> None:
        new = {state: Holdings(state) for state in states if state not in self._states}
        self._samples.add(new)
        self._states |= new

    def _explore(self) -> None:
        systems = (
            [] if self._is_explored else [(a, s) for a in self._askers for s in a.path_systems]
        )
        self._is_explored, meter = True, self._meter
        for asker, system in systems:
            search = ForwardSearch(Question(0, system, [], asker.names, meter))
            effort = EXPLORING_EFFORT + EXPLORING_EFFORT_A_RULE * len(system.rules)
            meter.attempt(2 * effort, partial(finish, within(effort, search.run(), meter)))
            self._add(search.states)
            self._fired |= search.fired

    @cached_property
    def _askers(self) -> list[QuerySearch]:
        rules = rules_of(self._program)
        self._meter.tick(sum(1 for _ in atoms_of(rules)))
        steps = [rule for rule in rules if rule.branches]
        return [QuerySearch(self._program, query, steps, self._meter) for query in self._queries]
