"""Where a name is used, and where it comes from."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple

from lo_lsp.ide.navigation.symbol import Symbol, name_at
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.occurrences import Identity, Occurrence, Role, occurrences_of
from lo_lsp.syntax.source import Span
from lo_lsp.syntax.statement import Statement


class Use(NamedTuple):
    statement: Statement
    occurrence: Occurrence

    @property
    def span(self) -> Span:
        return self.occurrence.span.shifted(self.statement.offset)


class Highlight(NamedTuple):
    span: Span
    kind: Literal["read", "write", "text"]
    """A predicate is written where it is produced, and read anywhere else."""


def references(document: Document, offset: int) -> list[Span]:
    return [use.span for use in uses_of(document, name_at(document, offset))]


def highlights(document: Document, offset: int) -> list[Highlight]:
    uses = uses_of(document, name_at(document, offset))
    return [Highlight(use.span, _access(use.occurrence)) for use in uses]


def definition(document: Document, offset: int) -> list[Span]:
    """Where a predicate is produced. For any other name, its binder or first use."""
    uses = uses_of(document, name_at(document, offset))
    if uses and uses[0].occurrence.role is Role.PREDICATE:
        return [use.span for use in uses if use.occurrence.is_produced]
    return [use.span for use in uses[:1]]


def uses_of(document: Document, symbol: Symbol | None) -> list[Use]:
    """In the order of the text."""
    if symbol is None or symbol.occurrence is None:
        return []
    statement, found = symbol.statement, symbol.occurrence
    if found.role is Role.LABEL:
        return [Use(statement, found)]
    if found.variable:
        same = [each for each in occurrences_of(statement) if each.variable is found.variable]
        return [Use(statement, each) for each in same]
    return list(uses_in_file(document, found.identity))


def uses_in_file(document: Document, identity: Identity) -> Iterator[Use]:
    name = identity[1]
    for statement in document.statements:
        source = statement.source
        # Only an escape or another normal form can spell a name differently.
        if name in source or "\\" in source or not source.isascii():
            for each in occurrences_of(statement):
                if each.name == name and each.identity == identity:
                    yield Use(statement, each)


def _access(occurrence: Occurrence) -> Literal["read", "write", "text"]:
    if occurrence.role is Role.PREDICATE:
        return "write" if occurrence.is_produced else "read"
    return "write" if occurrence.is_binder else "text"
