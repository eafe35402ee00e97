"""What a rule is for, as far as its shape tells."""

from __future__ import annotations

from collections.abc import Iterable

from lo_lsp.semantics.logic.formulas import (
    BOT,
    Atom,
    Clause,
    One,
    Predicate,
    Program,
    is_persistent,
    predicate_of,
)
from lo_lsp.semantics.logic.multisets import Counts, beyond, linear, total
from lo_lsp.semantics.logic.rules import branch_count, is_target, written_atoms
from lo_lsp.semantics.logic.terms import variables_of


def body_of(clause: Clause) -> Counts:
    return total([(copies.atom, copies.count) for copies in written_atoms(clause.body)])


def made(clause: Clause) -> Counts:
    """The body, less what it puts back."""
    return beyond(body_of(clause), dict(clause.head))


def taken(clause: Clause) -> Counts:
    """The head, less what is only read."""
    return beyond(dict(linear(clause.head)), body_of(clause))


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


def lost(clauses: Iterable[Clause]) -> set[Predicate]:
    """Those with a rule `p(X) o- bot`. Their copies are things that come and go, and no facts."""
    rules = [clause for clause in clauses if len(clause.head) == 1 and clause.body == BOT]
    return predicates(rule.head[0][0] for rule in rules)


def seeds(program: Program) -> set[Atom]:
    """The likes of `init`: bare atoms that rules start from and never bring about."""
    rules = [clause for clause in program.clauses if not is_target(clause)]
    alone = {atoms[0] for rule in rules if len(atoms := _linear_head(rule)) == 1}
    results = {atom for rule in rules for atom in made(rule)}
    results |= {atom for rule in rules for each in rule.broadcasts for atom, _ in each.body}
    return {atom for atom in alone - results if len(atom) == 1}


def sources(program: Program) -> set[int]:
    """The rules that set the system up, or add one more process or resource to it."""
    starts = [[atom] for atom in seeds(program)]
    return {
        index
        for index, clause in enumerate(program.clauses)
        if not clause.head
        or (atoms := _linear_head(clause)) in starts
        or ([len(atom) for atom in atoms] == [1] and not taken(clause))
    }


def _linear_head(clause: Clause) -> list[Atom]:
    return [atom for atom, _ in linear(clause.head)]


def reusable(program: Program) -> set[Predicate]:
    """The predicates with a `?`, and those with a rule that copies them."""
    atoms = (atom for clause in program.clauses for atom in (*dict(clause.head), *body_of(clause)))
    return predicates(filter(is_persistent, atoms)) | set(
        filter(None, map(copied, program.clauses))
    )


def knowledge(program: Program) -> set[Predicate]:
    """What an attacker knows: a reusable `k(X)` that one rule only learns and one only uses."""
    rules = [clause for clause in program.clauses if not is_target(clause)]
    working = [rule for rule in rules if not copied(rule) and variables_of(dict(rule.head))]
    heads = [predicates(dict(rule.head)) for rule in working]
    bodies = [predicates(made(rule)) for rule in working]
    return {
        each for each in reusable(program) if each[1] == 1 and {each} in heads and {each} in bodies
    }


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
