"""Clauses that wait for a predicate which no body, `each`, `goal` or `prove` has."""

from __future__ import annotations

from collections import defaultdict

from lo_lsp.semantics.logic.formulas import Clause, Predicate, Program, predicate_of
from lo_lsp.semantics.logic.rules import written_atoms


def unproduced(program: Program) -> dict[int, list[Predicate]]:
    """For each clause that can never apply for this reason, the predicates to blame.

    They are in its own head, or in the heads of the only rules that could feed it.
    """
    producers: dict[Predicate, set[int]] = defaultdict(set)
    consumers: dict[Predicate, list[int]] = defaultdict(list)
    for index, clause in enumerate(program.clauses):
        for predicate in produced_by(clause):
            producers[predicate].add(index)
        for atom, _ in clause.head:
            consumers[predicate_of(atom)].append(index)
    given = {predicate_of(c.atom) for query in program.queries for c in written_atoms(query.goal)}
    lacking = [(each, each) for each in consumers if each not in producers and each not in given]
    blamed: dict[int, list[Predicate]] = {}
    for predicate, cause in lacking:
        for index in consumers[predicate]:
            if index in blamed:
                blamed[index] += [cause] if cause not in blamed[index] else []
                continue
            blamed[index] = [cause]
            for made in produced_by(program.clauses[index]):
                producers[made].remove(index)
                if not producers[made] and made not in given:
                    lacking.append((made, cause))
    return blamed


def produced_by(clause: Clause) -> list[Predicate]:
    """Less those that its head needs: it cannot make the first of them."""
    needed = {predicate_of(atom) for atom, _ in clause.head}
    atoms = [copies.atom for copies in written_atoms(clause.body)]
    atoms += [atom for each in clause.broadcasts for atom, _ in each.body]
    return [each for each in dict.fromkeys(map(predicate_of, atoms)) if each not in needed]
