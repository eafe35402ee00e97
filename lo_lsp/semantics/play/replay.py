"""Play recorded steps again, perhaps on another program, as far as they go."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from lo_lsp.semantics.evidence import Proof
from lo_lsp.semantics.logic.formulas import Term
from lo_lsp.semantics.logic.terms import Substitution, replace
from lo_lsp.semantics.play.hindrance import Hindrance, hindrance
from lo_lsp.semantics.play.moves import EFFORT, Board, Moves
from lo_lsp.semantics.play.position import Position, names_in


class Cue(NamedTuple):
    """A recorded step. A variable with no value takes the first that works."""

    clause: int
    values: Substitution


Script = Iterable[Cue | None]
"""None skips a branch."""


def script_of(proof: Proof) -> Iterator[Cue | None]:
    yield from [None] * (proof.branch or 0)
    for step in proof.steps:
        yield Cue(step.clause, dict(enumerate(step.values)))
        yield from [None] * (step.branch or 0)


def replay(
    board: Board, start: Position, start_values: Sequence[Term], script: Script
) -> tuple[Position, Hindrance | None]:
    """Where it stopped, and what was in the way. The recorded names are given ours, in order."""
    position = start
    ours = dict(zip(names_in(start_values), names_in(start.values), strict=False))
    for cue in script:
        if cue is None:
            if len(position.open) < 2:
                break
            position = position.skipping()
            continue
        rule, moves = board.clauses[cue.clause], Moves(board, position, effort=10 * EFFORT)
        chosen = {v: value for v, value in cue.values.items() if v not in rule.fresh}
        younger = position.names()
        for name in sorted(set(names_in(chosen.values())) - ours.keys(), reverse=True):
            ours[name] = _in_its_place(name, ours, younger)
        pins = {variable: replace(value, ours) for variable, value in chosen.items()}
        if (move := moves.first(rule, pins)) is None:
            return position, hindrance(moves, rule, pins) if position.open else None
        for variable in rule.fresh:
            # A variable that an edit made fresh does not take over a name that is still in use.
            was = cue.values.get(variable)
            if isinstance(was, int) and not (was in ours and _holds(position, ours[was])):
                ours[was] = next(names_in([move.values[variable]]))
        position = position.after(move)
    return position, None


def _in_its_place(name: int, ours: dict[int, int], younger: Iterator[int]) -> int:
    """A name of ours that stands among the others as the recorded one did."""
    next_younger = max((other for other in ours if other < name), default=None)
    if next_younger is None:
        return next(younger)
    high = ours[next_younger]
    between = (high + min((other for other in ours.values() if other > high), default=0)) // 2
    return next(younger) if between == high else between


def _holds(position: Position, name: int) -> bool:
    return name in names_in(atom for atom, _ in position.state)
