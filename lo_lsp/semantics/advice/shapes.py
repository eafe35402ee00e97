"""What a rule is for, as far as its shape tells."""

from __future__ import annotations

from collections.abc import Iterable

from lo_lsp.semantics.logic.formulas import (
    Atom,
    Clause,
    One,
    Predicate,
    Program,
    is_persistent,
    predicate_of,
)
from lo_lsp.semantics.logic.multisets import Counts, beyond, total
from lo_lsp.semantics.logic.rules import branch_count, is_target, written_atoms
from lo_lsp.semantics.logic.terms import variables_of


def body_of(clause: Clause) -> Counts:
    return total([(copies.atom, copies.count) for copies in written_atoms(clause.body)])


def made(clause: Clause) -> Counts:
    """The body, less what it puts back."""
    return beyond(body_of(clause), dict(clause.head))


def taken(clause: Clause) -> Counts:
    """The head, less what is only read."""
    linear = {atom: count for atom, count in clause.head if not is_persistent(atom)}
    return beyond(linear, body_of(clause))


def predicates(atoms: Iterable[Atom]) -> set[Predicate]:
    return set(map(predicate_of, atoms))


def copied(clause: Clause) -> Predicate | None:
    """The predicate of a rule `p(X) o- p(X) | p(X)`."""
    if len(clause.head) != 1 or clause.has_conditions or isinstance(clause.body, One):
        return None
    ((atom, count),) = clause.head
    if count > 1 or branch_count(clause.body) != 1 or list(made(clause)) != [atom]:
        return None
    return predicate_of(atom) if list(atom[1:]) == variables_of([atom]) else None


def sources(program: Program) -> set[int]:
    """The rules that set the system up, or add one more process or resource to it."""
    given = {copies.atom for query in program.queries for copies in written_atoms(query.goal)}
    found = set()
    for index, clause in enumerate(program.clauses):
        linear = [atom for atom, _ in clause.head if not is_persistent(atom)]
        if len(linear) == 1 and len(linear[0]) == 1:
            is_seed = linear[0] in given and not any(linear[0] in made(c) for c in program.clauses)
            if is_seed or not taken(clause):
                found.add(index)
        elif not clause.head:
            found.add(index)
    return found


def knowledge(program: Program) -> set[Predicate]:
    """What an attacker knows: a reusable `k(X)` that one rule only learns and one only uses."""
    rules = [clause for clause in program.clauses if not is_target(clause)]
    facts = predicates(atom for rule in rules for atom, _ in rule.head if is_persistent(atom))
    reusable = facts | {predicate for rule in rules if (predicate := copied(rule))}
    working = [rule for rule in rules if not copied(rule) and variables_of(dict(rule.head))]
    heads = [predicates(dict(rule.head)) for rule in working]
    bodies = [predicates(made(rule)) for rule in working]
    return {each for each in reusable if each[1] == 1 and {each} in heads and {each} in bodies}


def hostile(program: Program) -> set[int]:
    """The rules that copy, and those of an attacker: it uses only what it knows, or overhears."""
    known = knowledge(program)
    return {
        index
        for index, clause in enumerate(program.clauses)
        if clause.head and not is_target(clause)
        if copied(clause)
        or predicates(dict(clause.head)) <= known
        or (len(clause.head) == 1 and set() < predicates(made(clause)) <= known)
    }
