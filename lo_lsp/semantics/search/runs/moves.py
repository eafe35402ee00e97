"""Proofs while the search works on them: ground moves, in the pre-order of the proof tree."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sized
from typing import NamedTuple

from lo_lsp.semantics.budget import Meter, past_limit
from lo_lsp.semantics.logic.formulas import Multiset, Term
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.logic.terms import variables_of
from lo_lsp.semantics.logic.trace import ground, rewrite

MAX_STEPS = 100_000


class Move(NamedTuple):
    rule: Rule
    values: tuple[Term, ...]


def values_for(
    rule: Rule, known: Callable[[int], Term | None], names: Iterator[int]
) -> tuple[Term, ...]:
    """A value for each variable: the known one, or else a name that nothing has used."""
    found = map(known, range(rule.variable_count))
    return tuple([next(names) if value is None else value for value in found])


def free_variables(rule: Rule) -> list[int]:
    """Those of the body that neither the head nor a `forall` fixes."""
    fixed = {*variables_of([atom for atom, _ in rule.head]), *rule.fresh}
    written = variables_of([atom for branch in rule.branches for atom, _ in branch])
    return [variable for variable in written if variable not in fixed]


def states_before(start: Multiset, moves: list[Move], meter: Meter) -> list[Multiset]:
    states, pending = [], [start]
    for rule, values in moves:
        meter.tick()
        state, head = pending.pop(), ground(rule.head, values)
        states.append(state)
        pending += [rewrite(state, head, ground(part, values)) for part in reversed(rule.branches)]
    return states


def check_length(moves: Sized) -> None:
    if len(moves) > MAX_STEPS:
        raise past_limit(f"the proof would have more than {MAX_STEPS:,} steps")
