"""What each word is, for colouring. A fresh name differs from a variable of the clause."""

from __future__ import annotations

from typing import Literal, NamedTuple, TypeAlias

from lo_lsp.syntax.bulk import collector_paused
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.kinds import KEYWORDS, Kind
from lo_lsp.syntax.names import is_integer
from lo_lsp.syntax.occurrences import occurrences_of
from lo_lsp.syntax.source import Span
from lo_lsp.syntax.statement import Statement

TokenKind: TypeAlias = Literal[
    "predicate",
    "function",
    "constant",
    "number",
    "variable",
    "fresh",
    "label",
    "keyword",
    "operator",
    "comment",
]
_OPERATORS = frozenset({Kind.ARROW, Kind.PAR, Kind.WITH, Kind.CARET, Kind.WHY_NOT, Kind.RELATION})


class SemanticToken(NamedTuple):
    span: Span
    """Within one line."""
    kind: TokenKind
    is_declaration: bool = False
    """For a label, or the name after a `forall`."""


@collector_paused()
def semantic_tokens(document: Document, within: Span | None = None) -> list[SemanticToken]:
    """In the order of the text. With a span, those that overlap it."""
    start, end = within = within or Span(0, len(document.text))
    found = [SemanticToken(span, "comment") for span in document.comments_in(within)]
    for statement in document.statements_in(within):
        offset = statement.offset
        found += [
            SemanticToken(Span(span.start + offset, span.end + offset), kind, is_declaration)
            for span, kind, is_declaration in statement.remembered(_classify)
        ]
    return sorted([each for each in found if each.span.start < end and start < each.span.end])


def _classify(statement: Statement) -> list[SemanticToken]:
    names = {each.token: each for each in occurrences_of(statement)}
    found = []
    for index, token in enumerate(statement.tokens):
        name = names.get(index)
        if token.kind in KEYWORDS:
            found.append(SemanticToken(token.span, "keyword"))
        elif token.kind in _OPERATORS:
            found.append(SemanticToken(token.span, "operator"))
        elif name and name.variable:
            kind: TokenKind = "fresh" if name.variable.is_fresh else "variable"
            found.append(SemanticToken(token.span, kind, name.is_binder))
        elif token.kind is Kind.NAME and is_integer(token.text):
            found.append(SemanticToken(token.span, "number"))
        elif name:
            found.append(SemanticToken(token.span, name.role.value, name.role == "label"))
    return found
