"""A label or a clause that is written twice."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator

from lo_lsp.semantics.logic.formulas import Atom, Clause, Copies, Par
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.errors.wording import code_text
from lo_lsp.syntax.names import name_text
from lo_lsp.syntax.rewrite import remove_clause
from lo_lsp.syntax.source import Diagnostic, Fix, Related, Severity
from lo_lsp.syntax.spec import Spec
from lo_lsp.syntax.statement import Statement
from lo_lsp.syntax.token_edits import renamed


def duplicate_labels(document: Document, _spec: Spec) -> Iterator[Diagnostic]:
    users: dict[str, list[tuple[Statement, int]]] = {}
    for statement in document.statements:
        tree, meaning = statement.tree, statement.meaning
        if tree and tree.label is not None and meaning and meaning.label is not None:
            users.setdefault(meaning.label, []).append((statement, tree.label))
    for label, uses in users.items():
        first, first_token = uses[0]
        for number, (statement, token) in enumerate(uses[1:], 2):
            spare = f"{label}_{number}"
            edits = tuple(renamed(statement, [token], name_text(spare)))
            yield Diagnostic(
                "duplicate-label",
                Severity.WARNING,
                statement.tokens[token].span,
                f"The label {code_text(label)} is used twice, which makes traces ambiguous.",
                (Related(first.tokens[first_token].span, "First used here"),),
                () if spare in users else (Fix(f"Rename it to {code_text(spare)}", edits),),
            )


def duplicate_clauses(document: Document, _spec: Spec) -> Iterator[Diagnostic]:
    seen: dict[Hashable, Statement] = {}
    for index, statement in enumerate(document.clauses):
        first = seen.setdefault(statement.remembered(_unordered), statement)
        if first is not statement:
            yield Diagnostic(
                "duplicate-clause",
                Severity.WARNING,
                statement.span,
                "This clause repeats an earlier one. Was it copied, and meant to be changed?",
                (Related(first.span, "The same clause"),),
                (Fix("Remove this clause", remove_clause(document, index)),),
            )


def _unordered(statement: Statement) -> Hashable:
    """The clause, but for the order of its head and of a body that is only atoms."""
    assert statement.meaning is not None
    clause = statement.meaning.formula
    assert isinstance(clause, Clause)
    rest = (
        clause.kind,
        frozenset(clause.head),
        clause.comparisons,
        clause.absences,
        clause.broadcasts,
    )
    counts: Counter[Atom] = Counter()
    for part in clause.body.parts if isinstance(clause.body, Par) else (clause.body,):
        if not isinstance(part, Copies):
            return rest, clause.body
        counts[part.atom] += part.count
    return rest, frozenset(counts.items())
