"""A run that the user is playing, and all that they can do to it."""

from __future__ import annotations

from itertools import count
from random import Random
from typing import NamedTuple

from lo_lsp.ide.play.carrying import carried_query, carried_script
from lo_lsp.ide.play.menu import Entry, Focus, Group, Menu, Skip
from lo_lsp.semantics.evidence import Proof
from lo_lsp.semantics.logic.step import Move
from lo_lsp.semantics.play.hindrance import Hindrance
from lo_lsp.semantics.play.moves import Board, Moves
from lo_lsp.semantics.play.position import Position
from lo_lsp.semantics.play.replay import replay, script_of
from lo_lsp.syntax.spec import Spec

MOST_STEPS = 2000

_revisions = count()


class Cut(NamedTuple):
    """Why a replay after an edit stopped short."""

    of: int
    """The length that the run had."""
    clause: int | None
    """Of the step that it stopped at. None if that clause is gone."""
    hindrance: Hindrance | None


class Game:
    def __init__(self, spec: Spec, query: int, chance: Random | None = None) -> None:
        self.spec = spec
        self.board = Board(spec.program)
        self.cut: Cut | None = None
        self._menu: Menu | None = None
        self._chance = chance or Random()
        self._play(Position.start(spec.program, query))

    @property
    def menu(self) -> Menu:
        if self._menu is None:
            self._menu = Menu(Moves(self.board, self.position), self.focus)
        return self._menu

    @property
    def choices(self) -> dict[str, Entry]:
        """By ids that no other menu has, so that a choice which comes late does nothing."""
        return {f"{self._revision}:{n}": entry for n, entry in enumerate(self.menu.entries)}

    @property
    def focus(self) -> Focus:
        return self._foci[-1]

    def take_up(self, proof: Proof, step: int) -> None:
        """Stand after a trace's step, by its index. Redo goes on with the rest of the trace."""
        # The last step only names the property, and would close the branch that shows it.
        script = script_of(Proof(proof.steps[:-1], proof.values, proof.branch))
        end, _ = replay(self.board, self.position, proof.values, script)
        history = end.history()
        steps = [n for n, position in enumerate(history) if position.move is not None]
        at = steps[step + 1] - 1 if step + 1 < len(steps) else len(history) - 1
        self._play(history[at], history[:at:-1])

    def follow(self, spec: Spec) -> None:
        """Replay on the text as it is, which must have a goal.

        Until the next move nothing is lost, so the steps that a half-made edit cuts off come back.
        """
        self.spec = spec
        if spec.program == self.board.program:
            return
        old, played = self._played
        self.board = Board(spec.program)
        start = Position.start(spec.program, carried_query(old, played.query, spec))
        script = list(carried_script(old, played, spec))
        position, hindrance = replay(self.board, start, played.values, script)
        self._show(position, [])
        if (done := len(position.history())) < len(played.history()):
            cue = script[done - 1] if done <= len(script) else None
            self.cut = Cut(played.length, cue.clause if cue else None, hindrance)

    def choose(self, choice: str) -> None:
        match entry := self.choices.get(choice):
            case Move() if self.position.length < MOST_STEPS:
                self._play(self.position.after(entry))
            case Skip():
                self._play(self.position.skipping())
            case Group():
                self._look([*self._foci, Focus(entry)])
            case Focus():
                self._look([*self._foci, entry])

    def back(self) -> None:
        """Out of a group or a further page."""
        self._look(self._foci[:-1] or self._foci)

    def undo(self, steps: int) -> None:
        position, undone = self.position, self.undone
        for _ in range(steps):
            if position.before is None:
                break
            undone.append(position)
            position = position.before
        self._play(position, undone)

    def redo(self, steps: int) -> None:
        if self.undone:
            kept = max(0, len(self.undone) - steps)
            self._play(self.undone[kept], self.undone[:kept])

    def let_chance(self, steps: int) -> None:
        """It stops at the first state that fits a property or an invariant which it did not."""
        position = self.position
        alarms = self._alarms(position)
        for _ in range(min(steps, MOST_STEPS - position.length)):
            if (move := Moves(self.board, position, self._chance).any()) is None:
                break
            position = position.after(move)
            before, alarms = alarms, self._alarms(position)
            if alarms - before:
                break
        if position is not self.position:
            self._play(position)

    def _alarms(self, position: Position) -> set[int]:
        rules = (fit.rule for fit in Moves(self.board, position).fitting())
        return {rule.clause for rule in rules if self.board.kind_of(rule) != "reachable"}

    def _play(self, position: Position, undone: list[Position] | None = None) -> None:
        self._played = self.spec, position
        self._show(position, undone or [])

    def _show(self, position: Position, undone: list[Position]) -> None:
        self.position = position
        self.undone = undone
        """The positions that redo goes to, the next one last."""
        self.cut = None
        self._look([Focus()])

    def _look(self, foci: list[Focus]) -> None:
        self._foci = foci
        self._menu = None
        self._revision = next(_revisions)
