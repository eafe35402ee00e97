"""The statements of a file by name, for its outline and for a search of the workspace."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from lo_lsp.semantics.logic.formulas import Clause
from lo_lsp.semantics.logic.rules import is_target
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.kinds import STATEMENT_KEYWORDS, Kind
from lo_lsp.syntax.occurrences import Role, occurrences_of
from lo_lsp.syntax.printer import predicate_text
from lo_lsp.syntax.source import Span
from lo_lsp.syntax.statement import Statement

_LONGEST_SUMMARY = 80

_Kind = Literal["rule", "property", "invariant", "reachable", "goal", "prove", "predicate"]
_KEYWORD_KINDS: dict[Kind, _Kind] = {
    Kind.INVARIANT: "invariant",
    Kind.REACHABLE: "reachable",
    Kind.GOAL: "goal",
    Kind.PROVE: "prove",
}


@dataclass(frozen=True, slots=True)
class DocumentSymbol:
    name: str
    """Never blank."""
    kind: _Kind
    span: Span
    selection: Span
    detail: str = ""


def document_symbols(document: Document) -> list[DocumentSymbol]:
    """Each statement under its label, or else under its text."""
    symbols = []
    for statement in document.statements:
        name, kind, selection, detail = statement.remembered(_describe)
        selection = selection.shifted(statement.offset)
        symbols.append(DocumentSymbol(name, kind, statement.span, selection, detail))
    return symbols


def matching_symbols(document: Document, query: str) -> list[DocumentSymbol]:
    """The statements and predicates whose names have the letters of the query, in order."""
    predicates: dict[tuple[str, int], DocumentSymbol] = {}
    for statement in document.statements:
        for each in occurrences_of(statement):
            if each.role is Role.PREDICATE and (key := each.predicate) not in predicates:
                span = each.span.shifted(statement.offset)
                predicates[key] = DocumentSymbol(predicate_text(key), "predicate", span, span)
    symbols = [*predicates.values(), *document_symbols(document)]
    return [symbol for symbol in symbols if has_in_order(symbol.name, query)]


def has_in_order(name: str, query: str) -> bool:
    letters = iter(name.casefold())
    return all(letter in letters for letter in query.casefold())


def _describe(statement: Statement) -> tuple[str, _Kind, Span, str]:
    tokens = statement.tokens
    kind = _KEYWORD_KINDS.get(tokens[0].kind, "rule")
    formula = statement.meaning.formula if statement.meaning else None
    if kind == "rule" and isinstance(formula, Clause) and is_target(formula):
        kind = "property"
    label = int(tokens[0].kind in STATEMENT_KEYWORDS)
    if [token.kind for token in tokens[label : label + 2]] == [Kind.NAME, Kind.COLON]:
        return tokens[label].text, kind, tokens[label].span, _summary(statement, label + 2)
    return _summary(statement, 0), kind, tokens[0].span, ""


def _summary(statement: Statement, first: int) -> str:
    """The code from this token on, in one short line."""
    tokens = statement.tokens[first : first + _LONGEST_SUMMARY]
    text = ""
    for previous, token in zip([None, *tokens], tokens, strict=False):
        text += (" " if previous and previous.end < token.start else "") + token.text
    if len(text) > _LONGEST_SUMMARY:
        return text[:_LONGEST_SUMMARY] + "…"
    return text.removesuffix(".") or text
