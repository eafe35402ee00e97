"""Whether a program lies in a class for which the fixpoint is sure to be finite."""

from __future__ import annotations

from lo_lsp.semantics.logic.formulas import (
    Atom,
    Clause,
    One,
    Predicate,
    Program,
    is_persistent,
    predicate_of,
)
from lo_lsp.semantics.logic.multisets import variable_uses
from lo_lsp.semantics.logic.rules import written_atoms
from lo_lsp.semantics.logic.terms import is_ground
from lo_lsp.semantics.report import Termination


def termination(program: Program) -> Termination:
    """An argument folds into its predicate when no clause ties it to anything by a variable.

    Facts then hold only constants or unshared variables there. That its values are few is not
    enough, because a fact knows nothing of the goal: `edge(X, Y) | edge(Y, Z)` can still grow.
    """
    for index, clause in enumerate(program.clauses):
        if isinstance(clause.body, One):
            return Termination("exact", index)
    read = set(filter(is_persistent, {a for clause in program.clauses for a, _ in clause.head}))
    for index, clause in enumerate(program.clauses):
        if clause.has_conditions or (read and not read.isdisjoint(dict(clause.head))):
            return Termination("conditions", index)
    open_clauses = [item for item in enumerate(program.clauses) if item[1].variable_count]
    if not open_clauses:
        return Termination("propositional")
    tied: dict[Predicate, set[int]] = {}
    monadic = True
    for index, clause in open_clauses:
        atoms = _atoms(clause)
        uses = variable_uses(atoms)
        for atom, _ in atoms:
            if any(isinstance(part, tuple) and not is_ground(part) for part in atom):
                return Termination("functions", index, atom)
            positions = tied.setdefault(predicate_of(atom), set())
            positions.update(
                n for n, part in enumerate(atom) if isinstance(part, int) and uses[part] > 1
            )
            if len(positions) > 1:
                return Termination("polyadic", index, atom)
            monadic = monadic and len(atom) <= 2
    return Termination("monadic" if monadic else "folded")


def _atoms(clause: Clause) -> list[tuple[Atom, int]]:
    return [*clause.head, *((leaf.atom, leaf.count) for leaf in written_atoms(clause.body))]
