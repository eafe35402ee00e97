"""Search from the start: it finds bugs and closes finite systems."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from lo_lsp.semantics.evidence import Exhaustion
from lo_lsp.semantics.fixpoint.subsumption import Fact, SubsetIndex, name_counts
from lo_lsp.semantics.logic.formulas import Multiset, Term
from lo_lsp.semantics.logic.multisets import canonical, includes
from lo_lsp.semantics.logic.rules import Rule, free_variables
from lo_lsp.semantics.logic.step import Move, ground, rewrite
from lo_lsp.semantics.logic.terms import Substitution, check_growth, has_function, leaves
from lo_lsp.semantics.search.forward.novelty import NoveltyQueue
from lo_lsp.semantics.search.question import Answer, Question
from lo_lsp.semantics.search.runs.moves import values_for
from lo_lsp.semantics.search.system import constants_of
from lo_lsp.semantics.search.tasks import Task


class Exhausted(NamedTuple):
    states: tuple[Multiset, ...]


def search(question: Question) -> Task[Answer | None]:
    question = question.scarce
    result = yield from ForwardSearch(question).run()
    if isinstance(result, Exhausted):
        return (Exhaustion(question.number, question.clauses, result.states, question.plentiful),)
    return result and question.completed(result)


class ForwardSearch:
    """States are ground and kept up to renaming, each as the run that first came to it left it.

    A variable that the head does not fix takes each constant and each name of the state. With
    function symbols that is not every value, and running out of states then proves nothing.
    """

    def __init__(self, question: Question) -> None:
        system, targets = question.system, question.targets
        self.states = question.explored
        self.states.append(system.start)
        self.fired: set[int] = set()
        """The clauses that were seen to fire."""
        self._system = system
        self._names = question.names
        self._meter = question.meter
        self._numbers = {self._key(system.start): 0}
        self._origins: list[tuple[int, Move] | None] = [None]
        self._plans: dict[int, tuple[Fact, list[int]]] = {}
        self._queue = NoveltyQueue(is_net=system.is_net)
        self._queue.push(0, system.start)
        self._rules, self._endings = self._indexed(system.rules), self._indexed(targets)
        self._constants = constants_of(system, targets)
        self._has_functions = any(map(has_function, system.atoms_with(targets)))
        self._missed_values = False

    def run(self) -> Task[list[Move] | Exhausted | None]:
        """A run to a target, or the states that cannot prove the start, or None for neither."""
        expanded: set[int] = set()
        forks: list[tuple[int, list[int]]] = []
        for turn, number in enumerate(self._queue, 1):
            self._meter.facts += 1
            state = self.states[number]
            ending = next(self._moves(self._endings, state), None)
            if ending is not None and not self._system.branching:
                return [*self._run_to(number), ending]
            if ending is None:
                for move in self._moves(self._rules, state):
                    reached = self._fire(number, move)
                    if self._system.branching:
                        forks.append((number, reached))
                    yield
                expanded.add(number)
            # One stuck branch of each `&` is enough, even if the others go on for ever.
            if forks and turn.bit_count() == 1 and (found := self._trap(expanded, forks)):
                return found
            yield
        return self._trap(expanded, forks)

    def _trap(self, expanded: set[int], forks: list[tuple[int, list[int]]]) -> Exhausted | None:
        """The expanded states that no step leaves in all of its branches, if the start is one."""
        trap = set(expanded)
        while leaving := {n for n, parts in forks if n in trap and trap.isdisjoint(parts)}:
            self._meter.tick(len(forks) // 10)
            trap -= leaving
        if self._missed_values or 0 not in trap:
            return None
        return Exhausted(tuple(self.states[number] for number in sorted(trap)))

    def _indexed(self, rules: Sequence[Rule]) -> SubsetIndex[Term, Rule]:
        index: SubsetIndex[Term, Rule] = SubsetIndex()
        for rule in rules:
            index.add(name_counts(rule.head).items(), rule)
        return index

    def _moves(self, rules: SubsetIndex[Term, Rule], state: Multiset) -> Iterator[Move]:
        counts, fact = dict(state), None
        self._meter.tick(2)
        for rule in rules.within(name_counts(state)):
            if not rule.variable_count:
                if includes(counts, rule.head) and (not rule.exact or counts == dict(rule.head)):
                    yield Move(rule, ())
                continue
            fact = fact or Fact(state)
            if id(rule) not in self._plans:
                self._plans[id(rule)] = Fact(rule.head), free_variables(rule)
            head, free = self._plans[id(rule)]
            if not rule.exact or head.name_counts == fact.name_counts:
                for matched in head.instances_in(fact, self._meter):
                    yield from self._instances(rule, matched, free, state)

    def _instances(
        self, rule: Rule, matched: Substitution, free: list[int], state: Multiset
    ) -> Iterator[Move]:
        domain: list[Term] = []
        if free:
            self._missed_values |= self._has_functions
            names = {leaf for atom, _ in state for leaf in leaves(atom) if isinstance(leaf, int)}
            domain = [*self._constants, *sorted(names)]
        for chosen in product(domain, repeat=len(free)):
            known = matched | dict(zip(free, chosen, strict=True))
            yield Move(rule, values_for(rule, known.get, self._names))

    def _fire(self, number: int, move: Move) -> list[int]:
        """The number of the state that each branch leads to."""
        self.fired.add(move.rule.clause)
        head, reached = ground(move.rule.head, move.values), []
        for branch in move.rule.branches:
            produced = ground(branch, move.values)
            for atom, _ in produced if self._has_functions else ():
                check_growth(atom, {})
            state = rewrite(self.states[number], head, produced)
            self._meter.tick(2 if self._system.is_net else 5 + len(state))
            reached.append(self._numbers.setdefault(self._key(state), len(self.states)))
            if reached[-1] == len(self.states):
                self._queue.push(len(self.states), state)
                self.states.append(state)
                self._origins.append((number, move))
        return reached

    def _key(self, state: Multiset) -> Hashable:
        return frozenset(state) if self._system.is_net else canonical(dict(state))[0]

    def _run_to(self, number: int) -> list[Move]:
        moves = []
        while (origin := self._origins[number]) is not None:
            number, move = origin
            moves.append(move)
        return moves[::-1]
