"""Shortening by trial: leave a step out, and see whether what is left of the run still ends."""

from __future__ import annotations

from itertools import islice

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.logic.enabled import Holdings, Matcher
from lo_lsp.semantics.logic.formulas import Multiset
from lo_lsp.semantics.logic.step import Move, obstacle, successors

LONGEST_REPLAYED = 300
OTHER_MATCHES_TRIED = 12


def shorten_by_replay(start: Multiset, moves: list[Move], meter: Meter) -> list[Move]:
    """It needs no weakening. Later steps may take other atoms, or drop out too."""
    matchers = {id(move.rule): Matcher(move.rule, meter.tick) for move in moves}
    length = 0
    while length != len(moves) <= LONGEST_REPLAYED:
        length, branches = len(moves), [[start]]
        for move in moves:
            branches.append([*branches[-1][:-1], *reversed(successors(move, branches[-1][-1]))])
        for index in reversed(range(length)):
            for adapt in ({}, matchers) if len(moves[index].rule.branches) == 1 else ():
                rest = _still_possible(branches[index], moves[index + 1 :], adapt, meter)
                if rest is not None:
                    moves = moves[:index] + rest
                    break
    return moves


def _still_possible(
    states: list[Multiset], moves: list[Move], matchers: dict[int, Matcher], meter: Meter
) -> list[Move] | None:
    """The moves that can be taken from the open branches, if those still end them all."""
    states, taken = states[:], []
    for move in moves:
        meter.tick(3)
        possible: Move | None = move
        if obstacle(move, states[-1]) is not None:
            possible = _likest(move, states[-1], matchers[id(move.rule)]) if matchers else None
        if possible is not None:
            taken.append(possible)
            states += reversed(successors(possible, states.pop()))
        elif len(move.rule.branches) != 1:
            return None
    return taken


def _likest(move: Move, state: Multiset, matcher: Matcher) -> Move | None:
    """The same rule on other atoms, with as few values changed as may be."""
    old = move.values
    heads = islice(matcher.heads(Holdings(state)), OTHER_MATCHES_TRIED)
    for head in sorted(heads, key=lambda head: sum([old[v] != new for v, new in head.items()])):
        other = Move(move.rule, tuple([head.get(v, value) for v, value in enumerate(old)]))
        if obstacle(other, state) is None:
            return other
    return None
