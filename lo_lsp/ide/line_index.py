"""From offsets to lines and back. Only LF, CRLF and CR end a line, as in LSP."""

from __future__ import annotations

from bisect import bisect_right
from itertools import accumulate

from lo_lsp.syntax.lines import LINE_END
from lo_lsp.syntax.source import Span


class LineIndex:
    def __init__(self, text: str, starts: list[int] | None = None) -> None:
        self.text = text
        self._starts = starts or _line_starts(text)

    def __len__(self) -> int:
        return len(self._starts)

    def line_of(self, offset: int) -> int:
        """From 0."""
        return bisect_right(self._starts, offset) - 1

    def place_of(self, offset: int) -> tuple[int, int]:
        """The line and column that people use: from 1, in code points."""
        line = self.line_of(offset)
        return line + 1, offset - self._starts[line] + 1

    def span_of(self, line: int) -> Span:
        """Without its line end."""
        start = self._starts[line]
        if line + 1 == len(self._starts):
            return Span(start, len(self.text))
        end = self._starts[line + 1]
        return Span(start, end - (2 if self.text.endswith("\r\n", start, end) else 1))

    def first_line(self, span: Span) -> Span:
        return Span(span.start, min(span.end, self.span_of(self.line_of(span.start)).end))

    def edited(self, span: Span, text: str) -> LineIndex:
        """For the text that results from replacing the span."""
        growth = len(text) - len(self.text)
        # One more character on each side is read again, since an edit can join or split a CRLF.
        first, last = self.line_of(max(0, span.start - 1)), self.line_of(span.end + 1)
        until = span.end + growth + 1
        found = LINE_END.finditer(text, max(self._starts[first], span.start - 1), until + 1)
        middle = [each.end() for each in found if each.end() <= until]
        later = [start + growth for start in self._starts[last + 1 :]]
        return LineIndex(text, self._starts[: first + 1] + middle + later)


def _line_starts(text: str) -> list[int]:
    """Splitting is several times faster than a pattern. Each line end is one LF, in its place."""
    lines = text.replace("\r\n", " \n").replace("\r", "\n").split("\n")
    return [0, *accumulate([len(line) + 1 for line in lines[:-1]])]
