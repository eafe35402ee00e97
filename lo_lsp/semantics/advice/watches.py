"""A property that only a `prove` can reach, by bringing a token: plain LO∀'s `reachable`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from lo_lsp.semantics.logic.formulas import Atom, Clause, Predicate, Program, predicate_of
from lo_lsp.semantics.logic.rules import is_target, written_atoms


class Watch(NamedTuple):
    clause: int
    query: int
    """The first `prove` that has the token."""
    atom: Atom


def watches(program: Program) -> list[Watch]:
    """The token is an atom with no arguments that no rule and no `goal` speaks of."""
    tokens: dict[Predicate, int] = {}
    for index, query in enumerate(program.queries):
        atoms = [copies.atom for copies in written_atoms(query.goal)]
        for atom in atoms if query.kind == "prove" and len(atoms) > 1 else ():
            if len(atom) == 1:
                tokens.setdefault(predicate_of(atom), index)
    if not tokens:
        return []
    goals = [query.goal for query in program.queries if query.kind == "goal"]
    used = {predicate_of(copies.atom) for goal in goals for copies in written_atoms(goal)}
    used |= {predicate_of(atom) for clause in program.clauses for atom in _rule_atoms(clause)}
    unused = tokens.keys() - used
    return [
        Watch(index, tokens[predicate_of(atom)], atom)
        for index, clause in enumerate(program.clauses)
        if goals and clause.kind == "clause" and len(clause.head) > 1
        for atom in [a for a, _ in clause.head if predicate_of(a) in unused][:1]
    ]


def _rule_atoms(clause: Clause) -> Iterator[Atom]:
    yield from (absence.atom for absence in clause.absences)
    if not is_target(clause):
        yield from (atom for atom, _ in clause.head)
        yield from (copies.atom for copies in written_atoms(clause.body))
        for each in clause.broadcasts:
            yield from (each.atom, *(atom for atom, _ in each.body))
