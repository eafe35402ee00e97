"""The program after a repair."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from lo_lsp.semantics.advice.offers import Edit, Fresh, Repair, Surplus
from lo_lsp.semantics.logic.formulas import (
    BOT,
    Absence,
    Clause,
    Comparison,
    Copies,
    Forall,
    Goal,
    One,
    Program,
)


def repaired(program: Program, repair: Repair) -> Program:
    clauses = list(program.clauses)
    clauses[repair.clause] = edited(clauses[repair.clause], repair.edit)
    return Program(tuple(clauses), program.queries)


def edited(clause: Clause, edit: Edit) -> Clause:
    assert not isinstance(clause.body, One)
    if isinstance(edit, Fresh):
        return replace(clause, body=Forall((edit.variable,), clause.body))
    if isinstance(edit, Surplus):
        return replace(clause, body=_without_copy(clause.body, edit.place, count()))
    if isinstance(edit, Comparison):
        return replace(clause, comparisons=(*clause.comparisons, edit))
    if isinstance(edit, Absence):
        return replace(clause, absences=(*clause.absences, edit))
    return replace(clause, broadcasts=(*clause.broadcasts, edit))


def _without_copy(goal: Goal, place: int, places: Iterator[int]) -> Goal:
    if isinstance(goal, Copies):
        if next(places) != place:
            return goal
        return Copies(goal.atom, goal.count - 1) if goal.count > 1 else BOT
    if isinstance(goal, Forall):
        return Forall(goal.variables, _without_copy(goal.body, place, places))
    return type(goal)(tuple([_without_copy(part, place, places) for part in goal.parts]))
