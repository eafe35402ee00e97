"""Random runs from the goals. They can find a bug, and show nothing of safety."""

from __future__ import annotations

from collections import Counter
from itertools import cycle, islice
from random import Random

from lo_lsp.semantics.budget import MOST_SECONDS, Budget, Meter
from lo_lsp.semantics.evidence import Claim, Proof, Step
from lo_lsp.semantics.kernel import verify
from lo_lsp.semantics.logic.formulas import Program
from lo_lsp.semantics.logic.step import Move
from lo_lsp.semantics.play.moves import EFFORT, Board, Moves
from lo_lsp.semantics.play.position import Position
from lo_lsp.semantics.search.runs.shorten import shorten

SHORTENING_EFFORT = 200_000


class Simulation:
    """It stops at the first run that breaks a property or an invariant."""

    def __init__(
        self, program: Program, goals: list[int], runs: int, steps: int, seed: int
    ) -> None:
        self.runs = 0
        self.stuck = 0
        """The runs that came to a state in which no move was found."""
        self.fired: Counter[int] = Counter()
        """Steps, by clause."""
        self.met: Counter[int] = Counter()
        """For each `reachable`, the runs that met it."""
        self.broken: Claim | None = None
        """What the last run showed, without its idle steps. The kernel has accepted it."""
        self.longest = Position.start(program, goals[0])
        self._board = Board(program)
        self._chance = Random(seed)
        for start in islice(cycle([Position.start(program, goal) for goal in goals]), runs):
            self.runs += 1
            end = self._run(start, steps)
            self.longest = max(self.longest, end, key=lambda position: position.length)
            if self.broken is not None:
                verify(program, self.broken)
                break

    def _run(self, position: Position, steps: int) -> Position:
        """A goal is broken only if every branch of a `&` is, and an invariant if any is.

        So half of the runs try to close the branches in turn, and half follow one of them.
        """
        board, chance = self._board, self._chance
        follows_one, forks, met = chance.random() < 0.5, len(position.open), set()
        while position.open:
            for _ in range(chance.randrange(forks) if follows_one and forks > 1 else 0):
                position = position.skipping()
            moves, ending = Moves(board, position, chance, 10 * EFFORT), None
            for fit in moves.fitting():
                kind = board.kind_of(fit.rule)
                if kind == "reachable":
                    met.add(fit.rule.clause)
                elif kind == "invariant":
                    proof = _shortened(position, fit) or position.path(fit)
                    self.broken = Claim(position.query, fit.rule.clause, proof)
                    return position
                elif position.is_whole:
                    ending = ending or fit
            if ending is not None and len(position.open) == 1:
                proof = _shortened(position, ending) or position.run(ending)
                self.broken = Claim(position.query, None, proof)
                return position
            if ending is None and position.length >= steps:
                break
            if (move := ending or moves.any()) is None:
                self.stuck += 1
                break
            self.fired[move.rule.clause] += 1
            position, forks = position.after(move), len(move.rule.branches)
        else:  # The goal is `top`.
            self.broken = Claim(position.query, None, position.run())
        self.met.update(met)
        return position


def _shortened(position: Position, ending: Move) -> Proof | None:
    """None for a run with branches, or one that would take too long."""
    history = position.history()
    if any(len(each.open) > 1 for each in history):
        return None
    moves = [*(each.move for each in history if each.move), ending]
    meter = Meter(Budget(MOST_SECONDS))
    short = meter.attempt(SHORTENING_EFFORT, lambda: shorten(history[0].state, moves, meter))
    return (
        Proof(tuple(Step(m.rule.clause, m.values) for m in short), position.values)
        if short
        else None
    )
