"""A name that a `forall` binds and nothing uses."""

from __future__ import annotations

from collections.abc import Iterator

from lo_lsp.syntax.errors.wording import code_text
from lo_lsp.syntax.occurrences import bound_variables_of
from lo_lsp.syntax.source import Diagnostic, Fix, Severity
from lo_lsp.syntax.statement import Statement
from lo_lsp.syntax.token_edits import may_lose_quantifier, without_binders


def unused_foralls(statement: Statement) -> Iterator[Diagnostic]:
    for binder, variable in bound_variables_of(statement).items():
        if variable.uses:
            continue
        name = code_text(variable.name)
        fixes = []
        if may_lose_quantifier(statement) or not variable.is_fresh:
            edits = tuple(without_binders(statement, [binder]))
            fixes.append(Fix(f"Remove {name} from the `forall`", edits))
        yield Diagnostic(
            "unused-forall",
            Severity.WARNING,
            statement.tokens[binder].span,
            f"This `forall` binds {name}, but no argument in its reach is {name}.",
            fixes=tuple(fixes),
            faded=True,
        )
