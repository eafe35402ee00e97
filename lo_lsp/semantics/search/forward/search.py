"""Search from the start: it finds bugs and exhausts finite systems.

Running out of states is a refutation, as long as no move was left out on the way.
"""

from __future__ import annotations

from lo_lsp.semantics.evidence import Exhaustion
from lo_lsp.semantics.logic.step import Move
from lo_lsp.semantics.logic.terms import depth
from lo_lsp.semantics.search.forward.branches import proof_tree, proved, trapped
from lo_lsp.semantics.search.forward.novelty import NoveltyQueue
from lo_lsp.semantics.search.forward.states import States
from lo_lsp.semantics.search.question import Answer, Question
from lo_lsp.semantics.search.tasks import Task


def search(question: Question) -> Task[Answer | None]:
    return ForwardSearch(question.scarce).run()


class ForwardSearch:
    def __init__(self, question: Question) -> None:
        self.states = question.explored
        self.fired: set[int] = set()
        """The clauses that were seen to fire."""
        self._question = question
        self._meter = question.meter
        self._space = States(question, self.states)
        self._rules = self._space.indexed(question.system.rules)
        self._endings = self._space.indexed(question.targets)
        self._forks = self.states.forks
        self._ends: set[int] = set()

    def run(self) -> Task[Answer | None]:
        question, system, space = self._question, self._question.system, self._space
        written = () if system.is_net else system.atoms_with(question.targets)
        queue = NoveltyQueue(max(map(depth, written), default=None))
        queue.push(0, system.start)
        for turn, number in enumerate(queue, 1):
            self._meter.facts += 1
            state, known = self.states[number], len(self.states)
            if (ending := next(space.moves(self._endings, state), None)) is not None:
                if not system.branching:
                    return question.completed([*space.run_to(number), ending])
                self._ends.add(number)
            else:
                forks = []
                for move in space.moves(self._rules, state):
                    forks.append(self._fire(number, move))
                    yield
                self._forks[number] = forks
                for new in range(known, len(self.states)):
                    queue.push(new, self.states[new])
            # One stuck branch of each `&` is enough, even if the others go on for ever.
            if system.branching and turn.bit_count() == 1 and (answer := self._conclusion()):
                return answer
            yield
        if (answer := self._conclusion()) is None and space.cut_short is not None:
            raise space.cut_short
        return answer

    def _fire(self, number: int, move: Move) -> list[int]:
        """The number of the state that each branch leads to."""
        self.fired.add(move.rule.clause)
        space = self._space
        return [space.add(number, move, state) for state in space.after(move, self.states[number])]

    def _conclusion(self) -> Answer | None:
        question = self._question
        if self._ends and 0 in (heights := proved(self._ends, self._forks, self._meter)):
            moves = proof_tree(self._space, heights, self._endings, self._rules)
            return moves and question.completed(moves)
        if not self.states.is_complete or 0 not in (trap := trapped(self._forks, self._meter)):
            return None
        states = tuple(self.states[number] for number in sorted(trap))
        return (Exhaustion(question.number, question.clauses, states, question.plentiful),)
