"""Text for people: diagnostics with their source, in colour on a terminal."""

from __future__ import annotations

import os
import sys
import unicodedata
from collections.abc import Iterable
from typing import TextIO

from lo_lsp.cli.status import Status
from lo_lsp.ide.line_index import LineIndex
from lo_lsp.syntax.names import spelled_out
from lo_lsp.syntax.source import SILENCE, Diagnostic, Severity, Span

BOLD, RED, GREEN, YELLOW, BLUE = "1", "1;31", "1;32", "1;33", "1;34"
LONGEST_EXCERPT = 140

_COLOURS = {Severity.ERROR: RED, Severity.WARNING: YELLOW}


def harmless(text: str) -> str:
    """Control characters are spelled out, so that no file's text can drive the terminal."""
    if text.isprintable():
        return text
    return "".join(
        c if c.isprintable() or c == "\n" or unicodedata.category(c) == "Zs" else spelled_out(c)
        for c in text.replace("\t", "    ")
    )


def refuse(message: str) -> Status:
    Terminal(sys.stderr).line(f"lo-lsp: {message}")
    return Status.BAD_INPUT


class Terminal:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        is_capable = stream.isatty() and os.environ.get("TERM") != "dumb"
        is_forced = bool(os.environ.get("FORCE_COLOR"))
        self._has_colour = (is_capable or is_forced) and not os.environ.get("NO_COLOR")

    def line(self, *parts: str | tuple[str, str]) -> None:
        """Each part is a text, or a text and its colour."""
        pieces = []
        for part in parts:
            text, colour = (part, None) if isinstance(part, str) else part
            text = harmless(text)
            pieces.append(f"\x1b[{colour}m{text}\x1b[0m" if colour and self._has_colour else text)
        print("".join(pieces), file=self._stream)

    def diagnostics(self, path: str, text: str, diagnostics: Iterable[Diagnostic]) -> None:
        lines = LineIndex(text)
        for diagnostic in diagnostics:
            self.diagnostic(path, lines, diagnostic)

    def diagnostic(
        self, path: str, lines: LineIndex, diagnostic: Diagnostic, trace: str = ""
    ) -> None:
        colour = _COLOURS.get(diagnostic.severity, BLUE)
        line, column = lines.place_of(diagnostic.span.start)
        place = f"{path}:{line}:{column}" if lines.text else path
        label = f"{diagnostic.severity}[{diagnostic.code}]"
        self.line((f"{place}: ", BOLD), (label, colour), f": {diagnostic.message}")
        if lines.text:
            self._excerpt(lines, diagnostic.span, colour)
        for step in trace.splitlines():
            self.line(f"    {step}")
        for related in () if trace else diagnostic.related:
            where = lines.place_of(related.span.start)[0]
            self.line(("  note", BLUE), f": line {where}: {related.message}")
        for fix in diagnostic.fixes:
            if fix.title != SILENCE:
                self.line(("  help", GREEN), f": {fix.title}")
        self.line()

    def _excerpt(self, lines: LineIndex, span: Span, colour: str) -> None:
        number = lines.line_of(span.start)
        whole, (start, end) = lines.span_of(number), lines.first_line(span)
        first = max(whole.start, start - LONGEST_EXCERPT // 2)
        last = min(whole.end, first + LONGEST_EXCERPT)
        before = ("…" if first > whole.start else "") + lines.text[first:start]
        marked, after = lines.text[start : min(end, last)], lines.text[min(end, last) : last]
        margin = f"  {number + 1} | "
        self.line((margin, BLUE), before + marked + after + ("…" if last < whole.end else ""))
        underline = "^" * max(1, _width(marked))
        self.line((f"{'| ':>{len(margin)}}", BLUE), " " * _width(before), (underline, colour))


def _width(text: str) -> int:
    visible = (c for c in harmless(text) if not unicodedata.combining(c))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in visible)
