"""The predecessor step of S_P, directed at the start state and pruned by invariants."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import NamedTuple

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence import Bound
from lo_lsp.semantics.logic.formulas import Multiset
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.search.backward.frontier import Frontier
from lo_lsp.semantics.search.backward.guide import Guide
from lo_lsp.semantics.search.backward.rebuild import rebuild
from lo_lsp.semantics.search.backward.spaces import NetSpace, Node, Space, SymbolicSpace
from lo_lsp.semantics.search.question import Answer, Question
from lo_lsp.semantics.search.table import OPENING
from lo_lsp.semantics.search.tasks import Task, within

RULES_FOR_SHORTEST = 100


class Closed(NamedTuple):
    facts: tuple[Multiset, ...]
    bounds: tuple[Bound, ...]


def search(question: Question) -> Task[Answer | None]:
    return _search(question.scarce, shortest=False)


def shortest(question: Question) -> Task[Answer | None]:
    if not question.shortest or len(question.system.rules) > RULES_FOR_SHORTEST:
        return None
    return (yield from within(OPENING, _search(question, shortest=True), question.meter))


def _search(question: Question, shortest: bool) -> Task[Answer | None]:
    backward = BackwardSearch(space_for(question), guide_for(question), question.meter, shortest)
    result = yield from backward.run(question.live)
    if isinstance(result, Closed) and any(target.exact for target in question.live):
        return None  # Exact facts are no certificate: the kernel's facts rest on weakening.
    return answer_of(result, question)


def space_for(question: Question) -> Space:
    space = NetSpace if question.system.is_net_with(question.live) else SymbolicSpace
    return space(question.system, any(target.exact for target in question.live), question.meter)


def guide_for(question: Question) -> Guide:
    system = question.system
    return system.derived(Guide, system.is_net_with(question.live), question.meter)


def answer_of(result: Node | Closed, question: Question) -> Answer:
    if isinstance(result, Closed):
        return question.closure(*result)
    return question.completed(
        rebuild(result, question.system.start, question.names, question.meter)
    )


class BackwardSearch:
    """Nearest to the start first. With `shortest` it is A*, and finds a shortest run."""

    def __init__(self, space: Space, guide: Guide, meter: Meter, shortest: bool = False) -> None:
        self._space = space
        self._guide = guide
        self._meter = meter
        self._shortest = shortest
        self._frontier = Frontier(shortest)
        self._depths: dict[Hashable, int] = {}

    def run(self, targets: Iterable[Rule]) -> Task[Node | Closed]:
        """A fact that holds at the start, or all the facts that no invariant rules out."""
        kept: list[Node] = []
        bounds: dict[int, Bound] = {}
        counts: set[int] = set()
        for target in targets:
            self._offer(self._space.seed(target))
        while (node := self._frontier.pop()) is not None:
            counts.update([count for _, count in node.atoms])
            self._meter.tick(3 + len(counts) // 8)  # The index of kept facts tries each count.
            yield
            if self._space.holds_at_start(node):
                return node
            if self._is_entailed(node):
                continue
            if node.estimate is None:
                answer = self._guide.assess(node)
                if isinstance(answer, Bound):
                    bounds[id(answer)] = answer
                    continue
                node.estimate = answer
                if self._frontier.put_back(node, answer.steps):
                    continue
            kept.append(node)
            self._meter.facts += 1
            for earlier in self._space.expand(node):
                self._offer(earlier)
                yield
        if self._space.cut_short is not None:
            raise self._space.cut_short
        return Closed(self._basis(kept), tuple(bounds.values()))

    def _offer(self, node: Node) -> None:
        key = self._space.key(node)
        if key not in self._depths or (self._shortest and node.depth < self._depths[key]):
            self._depths[key] = node.depth
            self._frontier.push(node, *self._guide.first_guess(node))

    def _is_entailed(self, node: Node) -> bool:
        entailing = self._space.entailing(node)
        return any(not self._shortest or kept.depth <= node.depth for kept in entailing)

    def _basis(self, kept: list[Node]) -> tuple[Multiset, ...]:
        """One at a time, so that of two facts that entail each other one stays."""
        basis = dict.fromkeys(kept)
        for node in kept:
            self._meter.tick()
            if any(other is not node and other in basis for other in self._space.entailing(node)):
                del basis[node]
        return tuple(node.atoms for node in basis)
