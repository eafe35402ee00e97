"""Drop the steps that a proof does not need."""

from __future__ import annotations

from typing import NamedTuple

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.logic.formulas import Multiset
from lo_lsp.semantics.logic.multisets import Counts, beyond, includes, total
from lo_lsp.semantics.logic.step import Move, ground
from lo_lsp.semantics.search.features import Feature, features_of
from lo_lsp.semantics.search.runs.moves import states_before
from lo_lsp.semantics.search.runs.replay import shorten_by_replay

LONGEST_DETOUR = 200
MOST_LOOKS = 200_000
"""For detours, in one pass."""
LONGEST_SHORTENED = 10_000
"""Nobody reads a longer run, and a pass over it costs more than finding it did."""


class _Subproof(NamedTuple):
    needs: Counts
    exact: bool
    moves_reversed: list[Move]

    def works_from(self, state: Counts) -> bool:
        return state == self.needs if self.exact else includes(state, self.needs.items())


def shorten(start: Multiset, moves: list[Move], meter: Meter) -> list[Move]:
    """Dropping a step leaves its atoms to later ones, so go on until nothing changes."""
    if len(moves) > LONGEST_SHORTENED:
        return moves
    rules = {id(move.rule): move.rule for move in moves}.values()
    if features_of(start, rules) & Feature.CONDITIONS:  # A step can help by taking atoms away.
        return shorten_by_replay(start, moves, meter)
    while len(shorter := _one_pass(start, moves, meter)) < len(moves):
        moves = shorter
    return moves


def _one_pass(start: Multiset, moves: list[Move], meter: Meter) -> list[Move]:
    """From the leaves up, attach each subproof to the earliest state that it works from."""
    states = [dict(state) for state in states_before(start, moves, meter)]
    done: list[_Subproof] = []
    index, detour = len(moves) - 1, min(LONGEST_DETOUR, MOST_LOOKS // len(moves))
    while index >= 0:
        meter.tick(5)
        move, state = moves[index], states[index]
        children = [done.pop() for _ in move.rule.branches]
        subproof = next((child for child in children if child.works_from(state)), None)
        subproof = subproof or _joined(move, state, children)
        done.append(subproof)
        for earlier in range(index - 1, max(-1, index - detour), -1):
            if len(moves[earlier].rule.branches) != 1:
                break
            if subproof.works_from(states[earlier]):
                index = earlier
        index -= 1
    return done[0].moves_reversed[::-1]


def _joined(move: Move, state: Counts, children: list[_Subproof]) -> _Subproof:
    context: Counts = {}
    for child, branch in zip(children, move.rule.branches, strict=True):
        context |= {
            atom: max(count, context.get(atom, 0))
            for atom, count in beyond(child.needs, dict(ground(branch, move.values))).items()
        }
    moves = children[-1].moves_reversed if children else []
    for child in reversed(children[:-1]):
        moves += child.moves_reversed
    moves.append(move)
    exact = move.rule.exact or any(child.exact for child in children)
    needs = state if exact else total([*ground(move.rule.head, move.values), *context.items()])
    return _Subproof(needs, exact, moves)
