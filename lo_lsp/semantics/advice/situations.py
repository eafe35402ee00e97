"""Heads with conditions, as the targets of questions and as invariants."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import count
from typing import TypeAlias

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence import Situation
from lo_lsp.semantics.fixpoint.subsumption import Fact
from lo_lsp.semantics.logic.formulas import (
    TOP,
    Absence,
    Atom,
    Broadcast,
    Clause,
    Comparison,
    Program,
)
from lo_lsp.semantics.logic.multisets import canonical, variable_uses
from lo_lsp.semantics.logic.terms import Substitution, leaves, replace_in, variables_of
from lo_lsp.semantics.search.conditional.situations import put_tests, settled

Part: TypeAlias = Comparison | Absence | Broadcast

UNSHARED = -1
"""In an exclusion, any variable that occurs once."""


def enabling(clause: Clause) -> Situation:
    """What a state needs for the clause to fire, less the conditions on the body's own values."""
    unknown = set(range(clause.variable_count)) - set(variables_of(dict(clause.head)))
    comparisons = [each for each in clause.comparisons if unknown.isdisjoint(variables_in(each))]
    absences = [each for each in clause.absences if unknown.isdisjoint(variables_in(each))]
    return Situation(clause.head, tuple(comparisons), tuple(absences))


def variables_in(part: Part) -> list[int]:
    """Each as often as it occurs."""
    if isinstance(part, Comparison):
        return [leaf for leaf in leaves(("", part.left, part.right)) if isinstance(leaf, int)]
    atoms = [part.atom, *(dict(part.body) if isinstance(part, Broadcast) else ())]
    own = [leaf for atom in atoms for leaf in leaves(atom) if isinstance(leaf, int)]
    return own + [variable for each in part.comparisons for variable in variables_in(each)]


def normal(situation: Situation) -> Situation:
    """With its atoms in order, and its variables numbered as a clause has them."""
    atoms, renaming = canonical(dict(situation.atoms))
    numbers, absences = count(len(renaming)), []
    for atom, comparisons in situation.absences:
        own = renaming | {v: next(numbers) for v in variables_of([atom]) if v not in renaming}
        absences.append(Absence(replace_in(atom, own), put_tests(comparisons, own)))
    return Situation(atoms, put_tests(situation.comparisons, renaming), tuple(absences))


def as_invariant(situation: Situation) -> Clause:
    atoms, comparisons, absences = normal(situation)
    return Clause(atoms, TOP, len(variables_of(dict(atoms))), "invariant", comparisons, absences)


def with_invariants(program: Program, situations: Iterable[Situation]) -> Program:
    return Program((*program.clauses, *map(as_invariant, situations)), program.queries)


def covers(wide: Situation, narrow: Situation, meter: Meter) -> bool:
    """Whether the first plainly includes the second. It may miss what takes reasoning."""
    known = {
        *narrow.comparisons,
        *((b, "!=", a) for a, r, b in narrow.comparisons if r in ("!=", "<")),
    }
    known |= {(a, "!=", b) for a, relation, b in narrow.comparisons if relation == "<"}
    if wide.absences:
        return normal(wide) == normal(narrow)
    instances = Fact(wide.atoms).instances_in(Fact(narrow.atoms), meter)
    return any(
        all(test in known or settled(test) for test in put_tests(wide.comparisons, values))
        for values in instances
    )


def exclusions(situation: Situation) -> dict[Atom, Atom]:
    """For two atoms and no condition: each, numbered as if it came first, and the other."""
    atoms = [atom for atom, copies in situation.atoms for _ in range(min(copies, 3))]
    if len(atoms) != 2 or situation.comparisons or situation.absences:
        return {}
    uses, found = variable_uses(situation.atoms), {}
    for first, second in (atoms, atoms[::-1]):
        numbers = count()
        new: Substitution = {
            v: next(numbers) if uses[v] > 1 else UNSHARED for v in variables_of([first, second])
        }
        found[replace_in(first, new)] = replace_in(second, new)
    return found
