"""Why a rule cannot fire, as near as the state comes to allowing it."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from lo_lsp.semantics.logic.formulas import Multiset, is_persistent
from lo_lsp.semantics.logic.multisets import beyond, renamed, total
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.logic.step import Lacking, Move, Obstacle, obstacle
from lo_lsp.semantics.logic.terms import Substitution, variables_of
from lo_lsp.semantics.play.moves import Moves

LONGEST_EXPLAINED_HEAD = 12


class Hindrance(NamedTuple):
    obstacle: Obstacle
    values: Substitution
    """Of the variables that the nearest miss fixes."""


def hindrance(moves: Moves, rule: Rule, pins: Substitution) -> Hindrance:
    """The conditions are let go, the last first, until there is a move for them to forbid."""
    lenient = replace(rule, absences=(), exact=False)
    for relaxed in (lenient, replace(lenient, comparisons=())):
        move = moves.first(relaxed, pins)
        if move and (found := obstacle(Move(rule, move.values), moves.state)):
            return Hindrance(found, dict(enumerate(move.values)))
    values = pins | _best_match(moves, rule, pins)
    wanted = total(renamed(rule.head, values))
    wanted = {atom: 1 if is_persistent(atom) else count for atom, count in wanted.items()}
    return Hindrance(Lacking(tuple(beyond(wanted, dict(moves.state)).items())), values)


def _best_match(moves: Moves, rule: Rule, pins: Substitution) -> Substitution:
    """Values under which the state holds as much of the head as it can, from the left."""
    held: Multiset = ()
    values: Substitution = {}
    for atom, _ in rule.head[:LONGEST_EXPLAINED_HEAD] if rule.variable_count else ():
        part = (*held, (atom, 1))
        if move := moves.first(Rule(rule.clause, part, (), rule.variable_count), pins):
            held = part
            values = {v: move.values[v] for v in variables_of([atom for atom, _ in held])}
    return values
