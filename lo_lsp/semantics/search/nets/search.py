"""Forward, nearest to a target first, after FastForward (Blondin and others, 2021).

Each state's plan is also fired as far as it goes, so a long run takes one solve and not one a step.
The search only finds runs: when it ends without one, nothing is proved.
"""

from __future__ import annotations

import heapq
import math
from collections import Counter
from itertools import count
from typing import NamedTuple

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.fixpoint.subsumption import SubsetIndex
from lo_lsp.semantics.logic.formulas import Atom
from lo_lsp.semantics.logic.multisets import Counts
from lo_lsp.semantics.logic.step import Move
from lo_lsp.semantics.logic.terms import is_ground
from lo_lsp.semantics.search.nets.firing import Transition
from lo_lsp.semantics.search.nets.plans import Plan, Planner
from lo_lsp.semantics.search.question import Question
from lo_lsp.semantics.search.runs.moves import check_length
from lo_lsp.semantics.search.system import atoms_of
from lo_lsp.semantics.search.tasks import Task

OFF_PLAN = 1.0
"""Added to the estimate after a step that the plan does not take: prices often guess too low."""
PATIENCE = 500
"""In states, for targets that fix no count: by then a backward search is the better bet."""

Leg = tuple[Transition, int]
"""A rule, fired so many times."""


class _Node(NamedTuple):
    state: Counts
    target: Transition
    before: _Node | None = None
    legs: tuple[Leg, ...] = ()
    plan: Plan | None = None


def search(question: Question) -> Task[list[Move] | None]:
    question = question.scarce
    if not question.system.is_net or not all(map(is_ground, atoms_of(question.live))):
        return None
    node = yield from _Search(question).run()
    if node is None:
        return None
    legs = [(node.target, 1)]
    while node is not None:
        legs += reversed(node.legs)
        node = node.before
    check_length(range(sum(times for _, times in legs)))
    return question.completed([m for by, times in legs[::-1] for m in [Move(by.rule, ())] * times])


class _Search:
    def __init__(self, question: Question) -> None:
        self._meter = question.meter
        self._planner = Planner(question.system.rules, question.meter)
        self._by_head: SubsetIndex[Atom, tuple[int, Transition]] = SubsetIndex()
        for column, alike in enumerate(self._planner.columns):
            for transition in alike:
                self._by_head.add(transition.rule.head, (column, transition))
        self._heap: list[tuple[float, int, int, _Node]] = []
        self._arrivals = count()
        self._seen: set[tuple[int, frozenset[tuple[Atom, int]]]] = set()
        is_pinned = any(target.exact or target.absences for target in question.live)
        self._states_left = math.inf if is_pinned else PATIENCE
        for target in question.live:
            self._offer(_Node(dict(question.system.start), Transition(target, {})), 0)

    def run(self) -> Task[_Node | None]:
        while self._heap and self._states_left:
            yield
            node = heapq.heappop(self._heap)[-1]
            if node.target.is_enabled(node.state):
                return node
            plan = node.plan or self._planner.plan(node.state, node.target.rule)
            if plan is None:
                continue
            if node.plan is None and self._heap and round(plan.steps, 3) > self._heap[0][0]:
                self._push(node._replace(plan=plan), plan.steps)
                continue
            self._meter.facts += 1
            self._states_left -= 1
            ahead = yield from self._ahead(node, plan)
            self._offer(ahead, plan.steps - sum(times for _, times in ahead.legs))
            for column, transition in self._by_head.within(node.state):
                self._meter.tick(3)
                if transition.is_enabled(node.state):
                    saved = sum([plan.prices[p] * n for p, n in transition.effect.items()])
                    steps = plan.steps - saved + (0 if column in plan.firings else OFF_PLAN)
                    after = transition.after(node.state)
                    self._offer(_Node(after, node.target, node, ((transition, 1),)), steps)
        return None

    def _ahead(self, node: _Node, plan: Plan) -> Task[_Node]:
        """A plan is blind to what a rule only tests. If that is far off, it gets its own plan."""
        state, legs = yield from _followed(plan, node.state, self._planner, self._meter)
        for column in () if legs else plan.firings:
            blocked = min(self._planner.columns[column], key=lambda rule: rule.distance(state))
            if blocked.distance(state) > 1 and (detour := self._planner.plan(state, blocked.rule)):
                state, legs = yield from _followed(detour, state, self._planner, self._meter)
                break
        return _Node(state, node.target, node, legs)

    def _offer(self, node: _Node, steps: float) -> None:
        key = node.target.rule.clause, frozenset(node.state.items())
        if key not in self._seen:
            self._seen.add(key)
            self._push(node, steps)

    def _push(self, node: _Node, steps: float) -> None:
        rank = round(steps, 3), sum(node.state.values()), next(self._arrivals)
        heapq.heappush(self._heap, (*rank, node))


def _followed(
    plan: Plan, state: Counts, planner: Planner, meter: Meter
) -> Task[tuple[Counts, tuple[Leg, ...]]]:
    """Fire the plan until it is done or stuck. Rules that take what others need go last."""
    left, legs = plan.firings.copy(), []
    options = [(column, rule) for column in left for rule in planner.columns[column]]
    needed = Counter(place for _, transition in options for place, _ in transition.rule.head)

    def harm(option: tuple[int, Transition]) -> tuple[bool, int]:
        column, (_, effect) = option
        return any(change < 0 and needed[p] > 1 for p, change in effect.items()), -left[column]

    options.sort(key=harm)
    while True:
        meter.tick(1 + len(options) // 4)
        for column, transition in options:
            if left[column] and (times := transition.times(state, left[column])):
                left[column] -= times
                state = transition.after(state, times)
                legs.append((transition, times))
                break
        else:
            return state, tuple(legs)
        yield
