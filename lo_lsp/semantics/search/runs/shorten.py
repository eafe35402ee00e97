"""Drop the steps that a proof does not need."""

from __future__ import annotations

from typing import NamedTuple

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.logic.formulas import Multiset
from lo_lsp.semantics.logic.multisets import Counts, beyond, includes, total
from lo_lsp.semantics.logic.step import Move, ground, obstacle, successors
from lo_lsp.semantics.search.features import Feature, features_of
from lo_lsp.semantics.search.runs.moves import states_before

LONGEST_DETOUR = 200
LONGEST_REPLAYED = 300


class _Subproof(NamedTuple):
    needs: Counts
    exact: bool
    moves_reversed: list[Move]

    def works_from(self, state: Counts) -> bool:
        return state == self.needs if self.exact else includes(state, self.needs.items())


def shorten(start: Multiset, moves: list[Move], meter: Meter) -> list[Move]:
    """Dropping a step leaves its atoms to later ones, so go on until nothing changes."""
    rules = {id(move.rule): move.rule for move in moves}.values()
    one_pass = _by_replay if features_of(start, rules) & Feature.CONDITIONS else _by_needs
    while len(shorter := one_pass(start, moves, meter)) < len(moves):
        moves = shorter
    return moves


def _by_replay(start: Multiset, moves: list[Move], meter: Meter) -> list[Move]:
    """A step can help by taking atoms away, so each is left out in turn, the last first."""
    if len(moves) > LONGEST_REPLAYED:
        return moves
    pending = [[start]]
    for move in moves:
        pending.append([*pending[-1][:-1], *reversed(successors(move, pending[-1][-1]))])
    for index in reversed(range(len(moves))):
        if len(moves[index].rule.branches) == 1:
            rest = _still_possible(pending[index], moves[index + 1 :], meter)
            moves = moves if rest is None else moves[:index] + rest
    return moves


def _still_possible(states: list[Multiset], moves: list[Move], meter: Meter) -> list[Move] | None:
    """The moves that can be taken from the open branches, if those still end them all."""
    states, taken = states[:], []
    for move in moves:
        meter.tick(3)
        if obstacle(move, states[-1]) is None:
            taken.append(move)
            states += reversed(successors(move, states.pop()))
        elif len(move.rule.branches) != 1:
            return None
    return taken


def _by_needs(start: Multiset, moves: list[Move], meter: Meter) -> list[Move]:
    """From the leaves up, attach each subproof to the earliest state that it works from."""
    states = [dict(state) for state in states_before(start, moves, meter)]
    done: list[_Subproof] = []
    index = len(moves) - 1
    while index >= 0:
        meter.tick(5)
        move, state = moves[index], states[index]
        children = [done.pop() for _ in move.rule.branches]
        subproof = next((child for child in children if child.works_from(state)), None)
        subproof = subproof or _joined(move, state, children)
        done.append(subproof)
        for earlier in range(index - 1, max(-1, index - LONGEST_DETOUR), -1):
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
