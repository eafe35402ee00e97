"""Offsets in code points to LSP positions in the client's encoding, and back."""

from __future__ import annotations

from lsprotocol import types

from lo_lsp.ide.line_index import LineIndex
from lo_lsp.syntax.source import Span

_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


class Positions:
    def __init__(self, lines: LineIndex, encoding: str) -> None:
        self.lines = lines
        self.encoding = encoding
        self._codec, self._unit = _CODECS[encoding]
        self._last = 0, 0, 0
        """The last offset, line and character, so that a long line is measured only once."""

    def position(self, offset: int) -> types.Position:
        return types.Position(*self.line_and_character(offset))

    def line_and_character(self, offset: int) -> tuple[int, int]:
        line = self.lines.line_of(offset)
        start, last_line, character = self._last
        if line != last_line or offset < start:
            start, character = self.lines.span_of(line).start, 0
        character += self.length(Span(start, offset))
        self._last = offset, line, character
        return line, character

    def length(self, span: Span) -> int:
        return len(self._encoded(span)) // self._unit

    def range(self, span: Span) -> types.Range:
        return types.Range(self.position(span.start), self.position(span.end))

    def offset(self, position: types.Position) -> int:
        """A position past the end of its line or of the text stands for that end, as LSP says."""
        if not 0 <= position.line < len(self.lines):
            return 0 if position.line < 0 else len(self.lines.text)
        start, end = self.lines.span_of(position.line)
        # No character takes less than one unit, and a position inside one means its start.
        low, high = start, min(end, start + max(0, position.character))
        if high == low or self.length(Span(start, high)) <= position.character:
            return high
        while high - low > 1:
            middle = (low + high) // 2
            fits = self.length(Span(start, middle)) <= position.character
            low, high = (middle, high) if fits else (low, middle)
        return low

    def span(self, where: types.Range) -> Span:
        return Span(*sorted((self.offset(where.start), self.offset(where.end))))

    def _encoded(self, span: Span) -> bytes:
        return self.lines.text[span.start : span.end].encode(self._codec, "surrogatepass")
