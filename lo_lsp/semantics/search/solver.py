"""Which searches run for a set of targets, and how their results become evidence."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TypeAlias

from lo_lsp.semantics.budget import Meter, past_limit
from lo_lsp.semantics.evidence import Closure, Exhaustion, Refutation
from lo_lsp.semantics.logic import Multiset
from lo_lsp.semantics.rules import Rule
from lo_lsp.semantics.search.backward import BackwardSearch, Closed
from lo_lsp.semantics.search.forward import Exhausted, ForwardSearch
from lo_lsp.semantics.search.guide import Guide
from lo_lsp.semantics.search.places import PatternPlaces
from lo_lsp.semantics.search.pumping import Pumping
from lo_lsp.semantics.search.rebuild import rebuild
from lo_lsp.semantics.search.runs import Move
from lo_lsp.semantics.search.shorten import shorten
from lo_lsp.semantics.search.spaces import NetSpace, Node, SymbolicSpace
from lo_lsp.semantics.search.state_equation import ExactCounting
from lo_lsp.semantics.search.system import System, atoms_of
from lo_lsp.semantics.search.tasks import Task, race, within
from lo_lsp.semantics.terms import is_ground

Answer: TypeAlias = list[Move] | tuple[Refutation, ...]
"""A proof, or why there is none."""

TICKS_FOR_SHORTEST = 12_000
RULES_FOR_SHORTEST = 150
FORWARD_SHARE = 0.15


class Solver:
    """Answers for one start state. What it learns serves every later set of targets."""

    def __init__(
        self, number: int, start: Multiset, rules: Sequence[Rule], names: Iterator[int], meter: Meter
    ) -> None:
        self.system = System(start, rules)
        self._number = number
        self._names = names
        self._meter = meter
        self._guides: dict[tuple[System, bool], Guide] = {}

    def decide(self, targets: Sequence[Rule]) -> Task[Answer]:
        live = [target for target in targets if self.system.may_reach(target)]
        answer: Answer | None
        if not live:
            answer = self._closure(Closed((), ()), targets)
        elif any(target.exact for target in live):
            answer = yield from self._decide_exactly(targets)
        else:
            answer = yield from self._decide_covering(targets)
        if answer is None:
            raise past_limit("no run reaches the exact state, but there is no certificate for that")
        return shorten(self.system.start, answer, self._meter) if isinstance(answer, list) else answer

    def guide(self, system: System, as_net: bool) -> Guide:
        if (system, as_net) not in self._guides:
            self._guides[system, as_net] = Guide(system, as_net, self._meter)
        return self._guides[system, as_net]

    def _decide_covering(self, targets: Sequence[Rule]) -> Task[Answer | None]:
        if len(self.system.rules) <= RULES_FOR_SHORTEST:
            search = self._backward(self.system, targets, shortest=True)
            if (answer := (yield from within(TICKS_FOR_SHORTEST, search, self._meter))) is not None:
                return answer
        scarce = [self._pumping.without_plentiful(target) for target in targets]
        backward, forward = self._backward(self._scarce, scarce), self._forward(self._scarce, scarce)
        answer = yield from race([(1, backward), (FORWARD_SHARE, forward)], self._meter)
        if isinstance(answer, list):
            return self._pumping.restore(answer, self._names, self._meter)
        return answer

    def _decide_exactly(self, targets: Sequence[Rule]) -> Task[Answer | None]:
        entrants = [
            (1, self._refute_with_top(targets)),
            (1, self._refute_by_state_equation(targets)),
            (4, self._backward(self.system, targets)),
            (1, self._forward(self.system, targets)),
        ]
        return (yield from race(entrants, self._meter))

    def _refute_with_top(self, targets: Sequence[Rule]) -> Task[Answer | None]:
        answer = yield from self._decide_covering([replace(t, exact=False) for t in targets])
        return answer if isinstance(answer, tuple) else None

    def _refute_by_state_equation(self, targets: Sequence[Rule]) -> Task[Answer | None]:
        if not all(target.exact for target in targets):
            return None
        start, rules = self.system.start, self.system.all_rules
        places = PatternPlaces([*atoms_of([*rules, *targets]), *(atom for atom, _ in start)])
        counting = ExactCounting(start, rules, places, self._meter)
        equations = []
        for target in targets:
            if (equation := (yield from counting.refute(self._number, target))) is None:
                return None
            equations.append(equation)
        return tuple(equations)

    def _backward(
        self, system: System, targets: Sequence[Rule], shortest: bool = False
    ) -> Task[Answer | None]:
        live = [target for target in targets if self.system.may_reach(target)]
        kinds = {target.exact for target in live}
        as_net = system.is_net and len(kinds) == 1 and all(map(is_ground, atoms_of(live)))
        space = (NetSpace if as_net else SymbolicSpace)(system, True in kinds, self._meter)
        search = BackwardSearch(space, self.guide(system, as_net), self._meter, shortest)
        result = yield from search.run(live)
        if isinstance(result, Node):
            return rebuild(result, system.start, self._names, self._meter)
        return None if True in kinds else self._closure(result, targets)

    def _forward(self, system: System, targets: Sequence[Rule]) -> Task[Answer | None]:
        result = yield from ForwardSearch(system, targets, self._names, self._meter).run()
        if not isinstance(result, Exhausted):
            return result
        plentiful = () if system is self.system else tuple(self._pumping.pumps)
        return (Exhaustion(self._number, _clauses(targets), result.states, plentiful),)

    def _closure(self, closed: Closed, targets: Sequence[Rule]) -> Answer:
        absent = self.system.absent(targets)
        return (Closure(self._number, _clauses(targets), closed.facts, closed.bounds, absent),)

    @cached_property
    def _pumping(self) -> Pumping:
        return Pumping(self.system)

    @cached_property
    def _scarce(self) -> System:
        """The system without its plentiful predicates."""
        if not self._pumping.pumps:
            return self.system
        rules = [self._pumping.without_plentiful(rule) for rule in self.system.all_rules]
        return System(self._pumping.scarce(self.system.start), rules)


def _clauses(targets: Sequence[Rule]) -> tuple[int, ...]:
    return tuple(target.clause for target in targets)
