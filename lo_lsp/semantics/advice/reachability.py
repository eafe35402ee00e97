"""Many small questions of one kind: can a state that holds these atoms be reached?"""

from __future__ import annotations

from collections.abc import Collection
from functools import cached_property, partial

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence import Proof
from lo_lsp.semantics.kernel import Kernel
from lo_lsp.semantics.logic.formulas import TOP, Clause, Multiset, Program
from lo_lsp.semantics.logic.multisets import canonical
from lo_lsp.semantics.logic.rules import rule_of, rules_of
from lo_lsp.semantics.logic.trace import firings
from lo_lsp.semantics.search.backward.samples import Samples
from lo_lsp.semantics.search.forward.search import ForwardSearch
from lo_lsp.semantics.search.question import Question
from lo_lsp.semantics.search.system import System, atoms_of
from lo_lsp.semantics.search.tasks import finish, within
from lo_lsp.semantics.verdicts.query import QuerySearch

EXPLORING_EFFORT = 3_000
EXPLORING_EFFORT_A_RULE = 50
QUESTION_EFFORT = 20_000


def with_invariants(program: Program, heads: Collection[Multiset]) -> Program:
    canonicals = (canonical(dict(head)) for head in heads)
    added = [Clause(head, TOP, len(renaming), "invariant") for head, renaming in canonicals]
    return Program((*program.clauses, *added), program.queries)


class Reachability:
    """Along any path, from any query of the given kinds. Nothing is computed until it is asked."""

    def __init__(self, program: Program, kinds: Collection[str], meter: Meter) -> None:
        self._program = program
        self._queries = [n for n, query in enumerate(program.queries) if query.kind in kinds]
        self._meter = meter
        self._answers: dict[Multiset, bool | None] = {}

    @property
    def systems(self) -> list[System]:
        return [system for asker in self._askers for system in asker.path_systems]

    @property
    def samples(self) -> Samples:
        return self._exploration[0]

    def can_fire(self, clause: int) -> bool | None:
        return clause in self._exploration[1] or self.reaches(self._program.clauses[clause].head)

    def reaches(self, atoms: Multiset) -> bool | None:
        """False only with evidence that the kernel has accepted. None if it takes too long."""
        atoms = canonical(dict(atoms))[0]
        if atoms not in self._answers:
            self._answers[atoms] = self.samples.have(atoms) or self._meter.attempt(
                QUESTION_EFFORT + 10 * len(self._program.clauses), lambda: self._search(atoms)
            )
        return self._answers[atoms]

    def _search(self, atoms: Multiset) -> bool:
        program, index = with_invariants(self._program, [atoms]), len(self._program.clauses)
        kernel = Kernel(program, self._meter.tick)
        for asker in self._askers:
            self._meter.tick(index)
            evidence = finish(
                asker.reachable([rule_of(index, program.clauses[index])], shortest=False)
            )
            asker.accepted(kernel, index, evidence)
            if isinstance(evidence, Proof):
                self.samples.add(step.before for step in firings(program, asker.query, evidence))
                return True
        return False

    @cached_property
    def _askers(self) -> list[QuerySearch]:
        rules = rules_of(self._program)
        self._meter.tick(sum(1 for _ in atoms_of(rules)))
        steps = [rule for rule in rules if rule.branches]
        return [QuerySearch(self._program, query, steps, self._meter) for query in self._queries]

    @cached_property
    def _exploration(self) -> tuple[Samples, set[int]]:
        """Some reachable states, and the clauses that fired on the way to them."""
        samples, fired, meter = Samples(self._meter), set(), self._meter
        for asker in self._askers:
            for system in asker.path_systems:
                search = ForwardSearch(Question(0, system, [], asker.names, meter))
                effort = EXPLORING_EFFORT + EXPLORING_EFFORT_A_RULE * len(system.rules)
                meter.attempt(2 * effort, partial(finish, within(effort, search.run(), meter)))
                samples.add(search.states)
                fired |= search.fired
        return samples, fired
