"""One statement at its place in a document."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TypeVar

from lo_lsp.syntax.kinds import Kind
from lo_lsp.syntax.lowering import Meaning
from lo_lsp.syntax.pieces import Piece
from lo_lsp.syntax.source import Span
from lo_lsp.syntax.tokens import Token, comments_in, scan, span_between
from lo_lsp.syntax.tree import Node, Tree

_Answer = TypeVar("_Answer")
_NEXT_LINE = re.compile(r"(?:\r\n?|\n)[^\r\n]*")


class Statement:
    """Broken statements are here too. All spans count from the start of the document."""

    __slots__ = ("_piece", "_tokens", "offset", "span")

    def __init__(self, offset: int, piece: Piece, code: Span) -> None:
        self.offset = offset
        """Where `source` starts."""
        self.span = Span(offset + code.start, offset + code.end)
        self._piece = piece
        self._tokens: list[Token] | None = None

    @property
    def source(self) -> str:
        """The statement with all the space and comments before it, and the rest of its line."""
        return self._piece.text

    @property
    def tree(self) -> Tree | None:
        return self._piece.tree

    @property
    def meaning(self) -> Meaning | None:
        """None if the statement has an error."""
        return self._piece.meaning

    @property
    def tokens(self) -> list[Token]:
        if self._tokens is None:
            tokens = scan(self.source, self.offset)
            self._tokens = [token for token in tokens if token.kind is not Kind.FOREIGN_COMMENT]
        return self._tokens

    def span_of(self, node: Node) -> Span:
        return span_between(self.tokens, node.first, node.last)

    def text_of(self, span: Span) -> str:
        return self.source[span.start - self.offset : span.end - self.offset]

    @property
    def comments(self) -> list[Span]:
        """Every comment in `source`."""
        return comments_in(self.source, self.offset) if "%" in self.source else []

    @property
    def documentation_lines(self) -> list[Span]:
        """The comment lines right above the statement."""
        lines: list[Span] = []
        below = self.span.start
        for comment in reversed(self.comments):
            if comment.start < below:
                if not _NEXT_LINE.fullmatch(self.text_of(Span(comment.end, below))):
                    break
                lines.append(comment)
                below = comment.start
        return lines[::-1]

    @property
    def documentation(self) -> str:
        """The text of those lines, without their `%` and without directives to lo-lsp."""
        lines = [self.text_of(line).lstrip("%").strip() for line in self.documentation_lines]
        return "\n".join(line for line in lines if not line.startswith("lo-lsp:"))

    def remembered(self, question: Callable[[Statement], _Answer]) -> _Answer:
        """Ask once, for as long as no edit touches the statement.

        The question is put to a copy at offset 0, so spans in the answer count from `offset`.
        """
        piece = self._piece
        if piece.memo is None:
            piece.memo = {}
        if question not in piece.memo:
            piece.memo[question] = question(Statement(0, piece, self.span.shifted(-self.offset)))
        answer: _Answer = piece.memo[question]
        return answer
