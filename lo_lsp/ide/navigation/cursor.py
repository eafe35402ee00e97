"""What leads up to the cursor, for the features that help while typing."""

from __future__ import annotations

from dataclasses import dataclass

from lo_lsp.syntax.document import Document
from lo_lsp.syntax.kinds import KEYWORDS, Kind
from lo_lsp.syntax.occurrences import Occurrence, Reader, occurrences_of
from lo_lsp.syntax.source import Span
from lo_lsp.syntax.statement import Statement
from lo_lsp.syntax.tokens import Token, ends_quantifier

_WORDS = KEYWORDS | {Kind.NAME, Kind.UNCLOSED_QUOTE}


@dataclass(frozen=True, slots=True)
class Cursor:
    statement: Statement | None
    """None between statements."""
    before: list[Token]
    """The statement's tokens before the word being typed."""
    word: Span
    """The word being typed, which is empty if there is none."""
    reader: Reader
    """Has read `before`."""

    def occurrence(self, token: int) -> Occurrence | None:
        """What a token is, going by the whole statement."""
        found = occurrences_of(self.statement) if self.statement else []
        return next((each for each in found if each.token == token), None)

    @property
    def typed(self) -> Occurrence | None:
        return self.occurrence(len(self.before)) if self.word.start < self.word.end else None


def cursor_at(document: Document, offset: int) -> Cursor | None:
    """None inside a comment."""
    if any(each.start < offset <= each.end for each in document.comments_in(Span(offset, offset))):
        return None
    statement = _statement_being_typed(document, offset)
    before = [token for token in statement.tokens if token.start < offset] if statement else []
    word = Span(offset, offset)
    if before and before[-1].end >= offset and before[-1].kind in _WORDS and before[-1].text != "∀":
        token = before.pop()
        word = Span(token.start, offset) if token.kind is Kind.UNCLOSED_QUOTE else token.span
    if [token.text for token in before] == ["reachable"] and before[0].end < word.start:
        before = [before[0]._replace(kind=Kind.REACHABLE)]
    return Cursor(statement, before, word, Reader(before))


def _statement_being_typed(document: Document, offset: int) -> Statement | None:
    statement = document.statement_before(offset)
    return statement if statement and (offset < statement.span.end or _is_open(statement)) else None


def _is_open(statement: Statement) -> bool:
    words = [token.text for token in statement.tokens]
    return words[-1] != "." or ends_quantifier(words, len(words) - 1)
