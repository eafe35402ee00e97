"""A goal that is safe only because no state is called unsafe."""

from __future__ import annotations

from collections.abc import Iterator

from lo_lsp.semantics.logic.rules import branch_count, is_target
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.source import Diagnostic, Severity
from lo_lsp.syntax.spec import Spec

_MESSAGE = (
    "There is no property to break, so the goal is safe whatever the rules do. "
    "Say which states are unsafe with a clause such as `use(X) | use(X) o- top.`"
)


def no_property(_document: Document, spec: Spec) -> Iterator[Diagnostic]:
    # Properties tend to come last.
    if any(is_target(each) and each.kind == "clause" for each in reversed(spec.program.clauses)):
        return
    # A `reachable` is something to check, and it needs the goal to start from.
    if any(each.kind == "reachable" for each in spec.program.clauses):
        return
    for query, origin in zip(spec.program.queries, spec.queries, strict=True):
        if query.kind == "goal" and branch_count(query.goal):
            yield Diagnostic("no-property", Severity.WARNING, origin.span, _MESSAGE)
