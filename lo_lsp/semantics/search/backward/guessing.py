"""Backward search that guesses invariants, after BRAB (Conchon and others, 2013).

A fact is replaced by a part of it that no sample state holds. If the search closes, the guesses
are proved with the rest. If it reaches the start from a guess, that run joins the samples.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator

from lo_lsp.semantics.budget import OutOfBudget
from lo_lsp.semantics.logic.multisets import canonical
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.search.backward.rebuild import rebuild
from lo_lsp.semantics.search.backward.samples import Samples
from lo_lsp.semantics.search.backward.search import BackwardSearch, Closed, guide_for, space_for
from lo_lsp.semantics.search.backward.spaces import Node, Space
from lo_lsp.semantics.search.question import Answer, Question
from lo_lsp.semantics.search.runs.moves import states_before
from lo_lsp.semantics.search.tasks import Task

GUESS = -1
"""In place of a clause's index, for a target that is only a guess."""
SAMPLES_A_ROUND = 2000


def search(question: Question) -> Task[Answer]:
    question, meter = question.scarce, question.meter
    samples, taken, start = Samples(meter), 0, question.system.start
    while True:
        fresh = question.explored[taken : taken + SAMPLES_A_ROUND]
        samples.add(fresh)
        taken += len(fresh)
        space = _Guessing(space_for(question), samples)
        result = yield from BackwardSearch(space, guide_for(question), meter).run(question.live)
        if isinstance(result, Closed):
            return question.closure(*result)
        moves = rebuild(result, start, question.names, meter)
        if moves[-1].rule.clause != GUESS:
            return question.completed(moves)
        samples.add(states_before(start, moves, meter))


class _Guessing:
    def __init__(self, space: Space, samples: Samples) -> None:
        self._space = space
        self._samples = samples

    @property
    def cut_short(self) -> OutOfBudget | None:
        return self._space.cut_short

    def seed(self, target: Rule) -> Node:
        return self._space.seed(target)

    def expand(self, node: Node) -> Iterator[Node]:
        part = (
            node.atoms if self._samples.have(node.atoms) else self._samples.least_unseen(node.atoms)
        )
        if part == node.atoms:
            return self._space.expand(node)
        head, renaming = canonical(dict(part))
        return iter([self.seed(Rule(GUESS, head, (), len(renaming)))])

    def entailing(self, node: Node) -> Iterator[Node]:
        return self._space.entailing(node)

    def holds_at_start(self, node: Node) -> bool:
        return self._space.holds_at_start(node)

    def key(self, node: Node) -> Hashable:
        return self._space.key(node)
