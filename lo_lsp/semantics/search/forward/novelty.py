"""The order in which a forward search takes its states: those that show something new go first.

This is width-based search (Lipovetzky and Geffner, 2012). Most states only recombine what earlier
ones held, so the few that do not reach deep into a system at little cost. All get their turn.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from functools import lru_cache

from lo_lsp.semantics.logic.formulas import Atom, Multiset, Term

COUNTS_TOLD_APART = 2


class NoveltyQueue:
    def __init__(self, deepest: int | None) -> None:
        """Atoms are told apart without their names, and only as deep as the spec writes terms.

        Else a counter that grows would be novel for ever. None is for a net.
        """
        self._deepest = deepest
        self._bits: dict[tuple[Term, int], int] = {}
        self._seen_with: dict[int, int] = {}
        self._queues: tuple[deque[int], ...] = (deque(), deque(), deque())

    def push(self, number: int, state: Multiset) -> None:
        """A state ranks first with a new atom, second with a new pair of atoms, or else last."""
        known, bits = len(self._bits), self._bits
        features = [
            bits.setdefault(
                (self._shape(atom), min(count, COUNTS_TOLD_APART)),
                1 << len(bits),
            )
            for atom, count in state
        ]
        together, rank = sum(set(features)), 2
        for feature in features:
            seen = self._seen_with.get(feature, 0)
            if together & ~seen:
                self._seen_with[feature] = seen | together
                rank = 1
        self._queues[0 if len(bits) > known else rank].append(number)

    def _shape(self, atom: Atom) -> Term:
        return atom if self._deepest is None else _cut(atom, self._deepest + 1)

    def __iter__(self) -> Iterator[int]:
        while queue := next(filter(None, self._queues), None):
            yield queue.popleft()


@lru_cache(maxsize=8192)
def _cut(term: Term, levels: int) -> Term:
    if isinstance(term, tuple) and levels:
        return tuple([_cut(part, levels - 1) for part in term])
    return term if isinstance(term, str) else 0
