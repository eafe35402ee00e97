"""What is under the cursor."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass
from typing import Literal

from lo_lsp.semantics.logic.formulas import Predicate
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.kinds import KEYWORDS, Kind
from lo_lsp.syntax.occurrences import Occurrence, occurrences_of
from lo_lsp.syntax.printer import ASCII
from lo_lsp.syntax.scopes import Variable
from lo_lsp.syntax.source import Span
from lo_lsp.syntax.statement import Statement

_CONNECTIVES = {
    Kind.ARROW: ASCII.arrow,
    Kind.PAR: ASCII.par,
    Kind.WITH: "&",
    Kind.CARET: "^",
    Kind.WHY_NOT: "?",
}


@dataclass(frozen=True, slots=True)
class Symbol:
    kind: Literal["predicate", "function", "constant", "variable", "label", "connective", "keyword"]
    name: str
    """For a connective or keyword, the ASCII spelling: `o-`, `|`, `&`, `^`, `forall`, `top`..."""
    span: Span
    statement: Statement
    occurrence: Occurrence | None = None

    @property
    def predicate(self) -> Predicate:
        """The name with its number of arguments."""
        return self.occurrence.predicate if self.occurrence else (self.name, 0)

    @property
    def variable(self) -> Variable | None:
        return self.occurrence.variable if self.occurrence else None

    @property
    def is_fresh(self) -> bool:
        """Whether it is a variable that a `forall` in a body or goal binds."""
        return self.variable is not None and self.variable.is_fresh


def symbol_at(document: Document, offset: int) -> Symbol | None:
    """The symbol that holds the offset or, failing that, ends there."""
    touching = _touching(document, offset)
    return touching[0] if touching else None


def name_at(document: Document, offset: int) -> Symbol | None:
    """Likewise, but never a connective or keyword."""
    return next((each for each in _touching(document, offset) if each.occurrence), None)


def _touching(document: Document, offset: int) -> list[Symbol]:
    statement = document.statement_at(offset)
    if statement is None:
        return []
    tokens = statement.tokens
    last = bisect_right(tokens, offset, key=lambda token: token.start) - 1
    indexes = [index for index in (last, last - 1) if index >= 0 and tokens[index].end >= offset]
    return [symbol for index in indexes if (symbol := _symbol(statement, index))]


def _symbol(statement: Statement, index: int) -> Symbol | None:
    token = statement.tokens[index]
    if token.kind in _CONNECTIVES:
        return Symbol("connective", _CONNECTIVES[token.kind], token.span, statement)
    if token.kind is Kind.RELATION:
        return Symbol("connective", ASCII.relation(token.text), token.span, statement)
    if token.kind in KEYWORDS:
        return Symbol("keyword", token.kind.lower(), token.span, statement)
    for each in occurrences_of(statement):
        if each.token == index:
            return Symbol(each.role.value, each.name, token.span, statement, each)
    return None
