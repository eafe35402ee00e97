"""A rule `p(X) o- p(X) | p(X)`, which is plain LO∀'s way to say `?p(X)`."""

from __future__ import annotations

from collections.abc import Iterator

from lo_lsp.ide.lints.persistence import MOST_PREDICATES, make_persistent
from lo_lsp.ide.lints.predicates import clause_of
from lo_lsp.semantics.advice.shapes import copied, lost
from lo_lsp.semantics.logic.formulas import One, Predicate
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.errors.wording import code_text
from lo_lsp.syntax.printer import predicate_name_text
from lo_lsp.syntax.source import Diagnostic, Severity
from lo_lsp.syntax.spec import Spec
from lo_lsp.syntax.statement import Statement


def copying_rules(document: Document, spec: Spec) -> Iterator[Diagnostic]:
    found = [(each, p) for each in document.clauses if (p := each.remembered(_copied))]
    # `one` counts the copies, and ignores persistent facts.
    if not found or any(isinstance(clause.body, One) for clause in spec.program.clauses):
        return
    passing = lost(spec.program.clauses)
    for statement, predicate in found[:MOST_PREDICATES]:
        if predicate not in passing and (fix := make_persistent(document, predicate)):
            name = predicate_name_text(predicate[0])
            message = (
                f"This rule lets {code_text(name)} be used any number of times. "
                f"{code_text('?' + name)} says so with no rule, and keeps copies out of traces."
            )
            yield Diagnostic("copying-rule", Severity.HINT, statement.span, message, fixes=(fix,))


def _copied(statement: Statement) -> Predicate | None:
    clause = clause_of(statement)
    return copied(clause) if clause else None
