"""What is worth saying of a run besides its atoms: conditions, order, and what never changes."""

from __future__ import annotations

from itertools import chain

from lo_lsp.ide.derivation import Derivation, change
from lo_lsp.semantics.logic.formulas import Multiset, Predicate, predicate_of
from lo_lsp.semantics.logic.order import rank
from lo_lsp.semantics.logic.rules import atoms_in, comparisons_in, rule_of
from lo_lsp.semantics.logic.terms import leaves
from lo_lsp.semantics.logic.trace import Firing
from lo_lsp.syntax.printer import conditions_text


def conditions(derivation: Derivation, firing: Firing) -> str:
    """The step's `when`, with its values put in."""
    clause = derivation.spec.program.clauses[firing.clause]
    variables = derivation.spec.clauses[firing.clause].variables

    def name(number: int) -> str:
        is_local = number >= len(firing.values)
        return variables[number] if is_local else derivation.term(firing.values[number])

    return conditions_text(clause.comparisons, clause.absences, name, derivation.spelling)


def broadcasts(firing: Firing) -> list[tuple[Multiset, Multiset]]:
    """For each atom that an `each` changed: all its copies, and all that they became."""
    return [
        (((atom, copies),), tuple((made, copies * count) for made, count in into))
        for atom, copies, into in firing.rewritten
        if into != ((atom, 1),)
    ]


def changing_predicates(derivation: Derivation) -> set[Predicate]:
    """Those of which a step took an atom. Any other atom stays as it was given."""
    distinct = {(step.firing.consumed, step.firing.produced) for step in derivation.steps}
    taken = [atom for sides in distinct for atom, _ in change(*sides).taken]
    taken += [each.atom for step in derivation.steps for each in step.firing.rewritten]
    return set(map(predicate_of, taken))


def only(predicates: set[Predicate], atoms: Multiset) -> Multiset:
    return tuple(item for item in atoms if predicate_of(item[0]) in predicates)


def name_order(derivation: Derivation) -> list[str]:
    """Oldest first, the names in those arguments that the run's clauses compare with `<`."""
    compared = set()
    for index in {step.clause for step in derivation.proof.steps}:
        rule = rule_of(index, derivation.spec.program.clauses[index])
        ordering = [each for each in comparisons_in(rule) if "<" in each.relation]
        sides = {leaf for left, _, right in ordering for leaf in (*leaves(left), *leaves(right))}
        compared |= {
            (predicate_of(atom), place)
            for atom in atoms_in(rule)
            for place in range(1, len(atom))
            if any(isinstance(leaf, int) and leaf in sides for leaf in leaves(atom[place]))
        }
    if not compared:
        return []
    states = chain(derivation.starts, *(step.firing.after for step in derivation.steps))
    held = {atom for state in states for atom, _ in state}
    names = {
        leaf
        for atom in held
        for predicate, place in compared
        if predicate_of(atom) == predicate
        for leaf in leaves(atom[place])
        if isinstance(leaf, int)
    }
    return list(map(derivation.name, sorted(names, key=rank))) if len(names) > 1 else []
