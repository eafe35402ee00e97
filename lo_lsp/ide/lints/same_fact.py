"""`honest(A) | honest(B)` takes two atoms, so A cannot be B, though both are only read."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, islice

from lo_lsp.ide.lints.persistence import MOST_PREDICATES, make_persistent
from lo_lsp.ide.lints.predicates import clause_of, places, users_of
from lo_lsp.semantics.advice.shapes import copied, predicates, taken
from lo_lsp.semantics.logic.formulas import Atom, Clause, Predicate, is_persistent, predicate_of
from lo_lsp.semantics.logic.multisets import variable_uses
from lo_lsp.semantics.logic.rules import is_target
from lo_lsp.semantics.logic.terms import resolve, unify, variables_of
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.errors.wording import code_text
from lo_lsp.syntax.printer import atom_text
from lo_lsp.syntax.source import Diagnostic, Fix, Severity
from lo_lsp.syntax.spec import Spec
from lo_lsp.syntax.statement import Statement

_MOST_PAIRS = 200


def same_facts(document: Document, _spec: Spec) -> Iterator[Diagnostic]:
    fixes: dict[Predicate, Fix | None] = {}
    for statement in document.clauses:
        for predicate, atoms in statement.remembered(_twins).items():
            if predicate not in fixes and len(fixes) < MOST_PREDICATES:
                is_fact = _is_a_fact(document, predicate)
                fixes[predicate] = make_persistent(document, predicate) if is_fact else None
            if fix := fixes.get(predicate):
                yield _explain(statement, atoms, fix)


def _twins(statement: Statement) -> dict[Predicate, tuple[Atom, Atom]]:
    """For each predicate, two atoms of the head that could be one."""
    clause = clause_of(statement)
    assert clause is not None
    if not clause.variable_count:
        return {}
    atoms = [atom for atom, count in clause.head if count == 1 and not is_persistent(atom)]
    pairs = islice(combinations(atoms, 2), _MOST_PAIRS)
    return {
        predicate_of(one): (one, other)
        for one, other in pairs
        if one[0] == other[0] and _could_be_one(clause, one, other)
    }


def _could_be_one(clause: Clause, one: Atom, other: Atom) -> bool:
    same = unify(one, other, {})
    if same is None:
        return False
    for left, relation, right in clause.comparisons:
        if relation in ("!=", "<") and resolve(left, same) == resolve(right, same):
            return False
    # `leader(A) | leader(B) o- top` is how a property counts to two.
    others = variable_uses(item for item in clause.head if item[0] not in (one, other))
    return not is_target(clause) or all(v in others for v in variables_of([*same, *same.values()]))


def _is_a_fact(document: Document, predicate: Predicate) -> bool:
    """Rules read it, and none takes it away or copies it."""
    clauses = filter(None, map(clause_of, users_of(document, predicate)))
    rules = [clause for clause in clauses if not is_target(clause)]
    if any(copied(rule) or predicate in predicates(taken(rule)) for rule in rules):
        return False
    return any(predicate in predicates(dict(rule.head)) for rule in rules)


def _explain(statement: Statement, atoms: tuple[Atom, Atom], fix: Fix) -> Diagnostic:
    assert statement.meaning is not None
    names = statement.meaning.variables
    one, other = (code_text(atom_text(atom, names.__getitem__)) for atom in atoms)
    message = (
        f"{one} and {other} are only read, yet one atom cannot stand for both, so the case in "
        "which they are the same is left out. Use `?` to let it in, or `when` with `!=` to say "
        "that they differ."
    )
    span = statement.tokens[places(statement)[predicate_of(atoms[0])][1].token].span
    return Diagnostic("same-fact", Severity.WARNING, span, message, fixes=(fix,))
