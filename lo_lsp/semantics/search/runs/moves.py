"""Proofs while the search works on them: ground moves, in the pre-order of the proof tree."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sized

from lo_lsp.semantics.budget import Meter, past_limit
from lo_lsp.semantics.logic.formulas import Multiset, Term
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.logic.step import Move, successors

MAX_STEPS = 250_000


def values_for(
    rule: Rule, known: Callable[[int], Term | None], names: Iterator[int]
) -> tuple[Term, ...]:
    """A value for each variable: the known one, or else a name that nothing has used."""
    found = map(known, range(rule.variable_count))
    return tuple([next(names) if value is None else value for value in found])


def states_before(start: Multiset, moves: list[Move], meter: Meter) -> list[Multiset]:
    states, pending = [], [start]
    for move in moves:
        meter.tick()
        states.append(pending.pop())
        pending += reversed(successors(move, states[-1]))
    return states


def check_length(moves: Sized) -> None:
    if len(moves) > MAX_STEPS:
        raise past_limit(f"the proof would have more than {MAX_STEPS:,} steps")
