"""What a graph of states shows when a step can have several branches, all of which must end."""

from __future__ import annotations

import math

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.logic.formulas import Multiset
from lo_lsp.semantics.logic.step import Move
from lo_lsp.semantics.search.forward.states import Rules, States
from lo_lsp.semantics.search.runs.moves import check_length

Forks = dict[int, list[list[int]]]
"""For each expanded state and each of its moves, the state of each branch."""


def trapped(forks: Forks, meter: Meter) -> set[int]:
    """The most states that no step leaves in all of its branches. None of them has a proof."""
    trap = set(forks)
    while leaving := {n for n in trap if any(map(trap.isdisjoint, forks[n]))}:
        meter.tick(len(forks) // 2)
        trap -= leaving
    return trap


def proved(ends: set[int], forks: Forks, meter: Meter) -> dict[int, int]:
    """The states that have a proof, each with the height of its lowest."""
    heights = dict.fromkeys(ends, 0)
    for height in range(1, len(forks) + 1):
        meter.tick(len(forks) // 2)
        known = set(heights)
        found = [
            n for n in forks.keys() - known if any(f and known.issuperset(f) for f in forks[n])
        ]
        if not found:
            break
        heights |= dict.fromkeys(sorted(found), height)
    return heights


def proof_tree(
    space: States, heights: dict[int, int], endings: Rules, rules: Rules
) -> list[Move] | None:
    """The graph has its states up to renaming, so each step is found again on the real one."""

    def height(state: Multiset) -> float:
        number = space.number_of(state)
        return math.inf if number is None else heights.get(number, math.inf)

    moves, pending = [], [space.states[0]]
    while pending:
        state = pending.pop()
        own = height(state)
        for move in space.moves(rules if own else endings, state):
            after = space.after(move, state)
            if not own or (after and max(map(height, after)) < own):
                moves.append(move)
                pending += reversed(after)
                break
        else:
            return None
        check_length(moves)
    return moves
