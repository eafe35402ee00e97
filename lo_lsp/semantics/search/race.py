"""Which searches run for a set of targets, and how their results become evidence."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TypeAlias

from lo_lsp.semantics.budget import Meter, past_limit
from lo_lsp.semantics.evidence import Closure, Exhaustion, Refutation
from lo_lsp.semantics.logic.formulas import Multiset
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.logic.terms import has_function
from lo_lsp.semantics.search.backward.guessing import search_with_guesses
from lo_lsp.semantics.search.backward.guide import Guide
from lo_lsp.semantics.search.backward.rebuild import rebuild
from lo_lsp.semantics.search.backward.search import BackwardSearch, Closed
from lo_lsp.semantics.search.backward.spaces import NetSpace, Node, Space, SymbolicSpace
from lo_lsp.semantics.search.forward.search import Exhausted, ForwardSearch
from lo_lsp.semantics.search.linear.state_equation import (
    refute_by_state_equation,
    search_net_forward,
)
from lo_lsp.semantics.search.runs.moves import Move
from lo_lsp.semantics.search.runs.pumping import Pumping
from lo_lsp.semantics.search.runs.shorten import shorten
from lo_lsp.semantics.search.system import System
from lo_lsp.semantics.search.tasks import Entrant, Task, race, within
from lo_lsp.semantics.search.unfolding.grounding import Grounding

Answer: TypeAlias = list[Move] | tuple[Refutation, ...]
"""A proof, or why there is none."""

TICKS_FOR_SHORTEST = 12_000
RULES_FOR_SHORTEST = 100
FORWARD_HEAD_START_A_RULE = 5
"""Setting up the LP costs about as many ticks, and many bugs lie nearer than that."""
TICKS_BEFORE_GUESSING = 10_000
NAME_SUPPLIES = (1, 2, 3, 5)
FEW_NAMES_WEIGHT = 2
NO_CERTIFICATE = "the search found no run to the exact state, and no checkable reason why not"


class Solver:
    """Answers for one start state. What it learns serves every later set of targets."""

    def __init__(
        self,
        number: int,
        start: Multiset,
        rules: Sequence[Rule],
        names: Iterator[int],
        meter: Meter,
    ) -> None:
        self.system = System(start, rules)
        self._number = number
        self._names = names
        self._meter = meter
        self._guides: dict[tuple[System, bool], Guide] = {}

    def decide(self, targets: Sequence[Rule], shortest: bool = True) -> Task[Answer]:
        """With `shortest`, a little effort goes first to finding a shortest proof."""
        live = self._live(targets)
        answer: Answer | None
        if not live:
            answer = self._answer(Closed((), ()), self.system, targets)
        elif any(target.exact for target in live):
            answer = yield from self._decide_exactly(targets)
        elif shortest and len(self.system.rules) <= RULES_FOR_SHORTEST:
            first = self._backward(self.system, targets, shortest=True)
            entrants = [
                Entrant(within(TICKS_FOR_SHORTEST, first, self._meter)),
                Entrant(self._decide_covering(targets), delay=TICKS_FOR_SHORTEST),
            ]
            answer = yield from race(entrants, self._meter)
        else:
            answer = yield from self._decide_covering(targets)
        if answer is None:
            raise past_limit(NO_CERTIFICATE)
        return (
            shorten(self.system.start, answer, self._meter) if isinstance(answer, list) else answer
        )

    def _decide_covering(self, targets: Sequence[Rule]) -> Task[Answer | None]:
        system = self._scarce
        targets = [self._pumping.without_plentiful(target) for target in targets]
        explorer = ForwardSearch(system, targets, self._names, self._meter)
        head_start = FORWARD_HEAD_START_A_RULE * len(system.rules)
        entrants = [
            Entrant(self._forward(explorer, system, targets)),
            Entrant(self._backward(system, targets), delay=head_start),
            Entrant(self._guessing(explorer, targets), delay=head_start + TICKS_BEFORE_GUESSING),
        ]
        if not (system.is_net or system.branching):
            entrants.append(Entrant(self._with_few_names(targets), FEW_NAMES_WEIGHT, head_start))
        answer = yield from race(entrants, self._meter)
        if isinstance(answer, list):
            return self._pumping.restore(answer, self._names, self._meter)
        return answer

    def _decide_exactly(self, targets: Sequence[Rule]) -> Task[Answer | None]:
        system, meter = self.system, self._meter
        explorer = ForwardSearch(system, targets, self._names, meter)
        entrants = [
            Entrant(self._refute_with_top(targets)),
            Entrant(self._forward(explorer, system, targets)),
            Entrant(self._backward(system, targets)),
        ]
        if all(target.exact for target in targets):
            entrants.append(Entrant(refute_by_state_equation(self._number, system, targets, meter)))
        for target in self._live(targets):
            if target.exact and system.is_net_with([target]):
                entrants.append(Entrant(search_net_forward(system, target, self._names, meter), 8))
        return (yield from race(entrants, meter))

    def _refute_with_top(self, targets: Sequence[Rule]) -> Task[Answer | None]:
        answer = yield from self._decide_covering([replace(t, exact=False) for t in targets])
        return answer if isinstance(answer, tuple) else None

    def _backward(
        self, system: System, targets: Sequence[Rule], shortest: bool = False
    ) -> Task[Answer | None]:
        live = self._live(targets)
        search = BackwardSearch(
            self._space(system, live), self._guide(system, live), self._meter, shortest
        )
        result = yield from search.run(live)
        if isinstance(result, Closed) and any(target.exact for target in live):
            return None  # Exact facts are no certificate: the kernel's facts rest on weakening.
        return self._answer(result, system, targets)

    def _guessing(self, explorer: ForwardSearch, targets: Sequence[Rule]) -> Task[Answer | None]:
        system, live = self._scarce, self._live(targets)
        if system.branching:
            return None  # A state that some path reaches need not be in any proof.
        result = yield from search_with_guesses(
            lambda: self._space(system, live),
            self._guide(system, live),
            live,
            explorer.states,
            self._names,
            self._meter,
        )
        return self._answer(result, system, targets)

    def _with_few_names(self, targets: Sequence[Rule]) -> Task[Answer | None]:
        if any(map(has_function, self._scarce.atoms_with(targets))):
            return None
        for supply in NAME_SUPPLIES:
            net = Grounding(self._scarce, targets, supply, self._names, self._meter)
            if not (yield from net.build()):
                break
            solver = Solver(
                0, net.start, [r for r in net.rules if r.branches], self._names, self._meter
            )
            ends = [rule for rule in net.rules if not rule.branches]
            if isinstance(answer := (yield from solver.decide(ends, shortest=False)), list):
                return net.lifted(answer)
        return None

    def _forward(
        self, explorer: ForwardSearch, system: System, targets: Sequence[Rule]
    ) -> Task[Answer | None]:
        result = yield from explorer.run()
        if not isinstance(result, Exhausted):
            return result
        plentiful = () if system is self.system else tuple(self._pumping.pumps)
        return (Exhaustion(self._number, _clauses(targets), result.states, plentiful),)

    def _answer(self, result: Node | Closed, system: System, targets: Sequence[Rule]) -> Answer:
        if isinstance(result, Node):
            return rebuild(result, system.start, self._names, self._meter)
        absent = self.system.absent(targets)
        return (Closure(self._number, _clauses(targets), result.facts, result.bounds, absent),)

    def _live(self, targets: Sequence[Rule]) -> list[Rule]:
        return [target for target in targets if self.system.may_reach(target)]

    def _space(self, system: System, targets: Sequence[Rule]) -> Space:
        space = NetSpace if system.is_net_with(targets) else SymbolicSpace
        return space(system, any(target.exact for target in targets), self._meter)

    def _guide(self, system: System, targets: Sequence[Rule]) -> Guide:
        key = system, system.is_net_with(targets)
        if key not in self._guides:
            self._guides[key] = Guide(*key, self._meter)
        return self._guides[key]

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
