"""The order in which a backward search takes its facts."""

from __future__ import annotations

import heapq
from collections import deque
from itertools import count

from lo_lsp.semantics.logic.multisets import size
from lo_lsp.semantics.search.backward.spaces import Node

OLDEST_EVERY = 64
"""So often the oldest fact goes first, whatever its estimate. Then every proof is found."""

OFF_PLAN = 1.0
"""Added to a guess for a step that the LP's solution does not take: duals often guess too low."""

Rank = tuple[float, float, int]


class Frontier:
    def __init__(self, shortest: bool) -> None:
        self._shortest = shortest
        self._heap: list[tuple[Rank, int, Node]] = []
        self._by_age: deque[Node] = deque()
        self._waiting: set[Node] = set()
        self._arrivals = count()
        self._turn = 0

    def push(self, node: Node, steps: float, on_plan: bool = True) -> None:
        """`steps` estimates how far the node is from the start."""
        steps += 0 if on_plan or self._shortest else OFF_PLAN
        self._waiting.add(node)
        heapq.heappush(self._heap, (self._rank(node, steps), next(self._arrivals), node))
        if not self._shortest:
            self._by_age.append(node)

    def pop(self) -> Node | None:
        self._turn += 1
        while self._waiting:
            node = self._by_age.popleft() if self._is_oldests_turn else heapq.heappop(self._heap)[2]
            if node in self._waiting:
                self._waiting.remove(node)
                return node
        return None

    def put_back(self, node: Node, steps: float) -> bool:
        """Whether a better estimate has put the node just taken behind another."""
        if self._is_oldests_turn or not self._heap or self._rank(node, steps) <= self._heap[0][0]:
            return False
        self.push(node, steps)
        return True

    @property
    def _is_oldests_turn(self) -> bool:
        return not self._shortest and self._turn % OLDEST_EVERY == 0

    def _rank(self, node: Node, steps: float) -> Rank:
        steps = round(max(steps, 0.0), 3)
        if self._shortest:
            return steps + node.depth, steps, len(node.atoms)
        return steps, size(node.atoms), len(node.atoms)
