"""A mist file without its comments, cut into sections. Every offset is one in the file."""

from __future__ import annotations

import re

from lo_lsp.formats.errors import FormatError, quoted
from lo_lsp.formats.text import decode
from lo_lsp.syntax.source import Span

RANGE_COMMA = "\0"
"""Stands for the comma of `[1, 2]`, so that every comma that is left separates two items."""

_RANGE = re.compile(r"(\[\s*+[0-9]++\s*+),")
_WORD_START = re.compile(r"(?<!\w)[0-9]*+\Z")
_KEYWORDS = ("vars", "rules", "init", "target", "invariants")
_NO_HINT = re.compile("[>≥→]")
_COMMENT = re.compile(r"#[^\r\n]*")
# What word processors make of primes and minus signs, and the spaces that cannot be seen.
_LOOKALIKES = {"'": "’‘′´", "-": "−–‐‑", " ": "\u200b\u200c\u200d\u2060\ufeff"}


def mist_text(data: bytes) -> str:
    """A comment may be in any code page, since nothing reads it."""
    if 0 not in data and not data.isascii():
        data = re.sub(rb"#[^\r\n]*", lambda found: found[0].decode(errors="replace").encode(), data)
    return decode(data).text


class MistFile:
    def __init__(self, text: str) -> None:
        self.text = text
        self.code = _COMMENT.sub(lambda comment: " " * len(comment[0]), text)
        for plain, lookalikes in _LOOKALIKES.items():
            for lookalike in lookalikes:
                self.code = self.code.replace(lookalike, plain)
        self.code = _RANGE.sub(rf"\1{RANGE_COMMA}", self.code)
        self.vars, self.rules, self.init, self.target, invariants = self._sections()
        # The hints are ignored, but a target or a rule among them must not be lost in silence.
        stray = self._keyword("target", invariants.start)
        if stray := stray or _NO_HINT.search(self.code, invariants.start):
            message = "Only hints such as `x = 1, y = 2` can follow `invariants`."
            raise self.error("net-syntax", message, *stray.span())

    def _sections(self) -> list[Span]:
        """What follows each keyword."""
        starts = [0]
        ends: list[int] = []
        for keyword in _KEYWORDS:
            match = self._keyword(keyword, starts[-1])
            if match is None and keyword != "invariants":
                match = self._required(keyword, starts[-1])
            ends.append(match.start() if match else len(self.code))
            starts.append(match.end() if match else len(self.code))
        if preamble := self.code[: ends[0]].strip():
            message = f"Expected `vars`, but found {quoted(preamble)}. Comments start with `#`."
            raise self.error("net-syntax", message, 0, ends[0])
        return list(map(Span, starts[1:], [*ends[1:], len(self.code)]))

    def _keyword(self, word: str, start: int) -> re.Match[str] | None:
        """Before an operator, the word is a place of that name. It may touch a number before it."""
        pattern = re.compile(rf"{word}\b(?!\s*+(?:[+,;'<>=≥≤]|-(?!>)|in\s*+\[))")
        for match in pattern.finditer(self.code, start):
            if _WORD_START.search(self.code, max(0, match.start() - 20), match.start()):
                return match
        return None

    def _required(self, word: str, start: int) -> re.Match[str]:
        """A section that opens with a stray operator is there all the same."""
        if match := re.compile(rf"\b{word}\b").search(self.code, start):
            return match
        message = (
            f"The `{word}` section is missing. "
            "A mist net has `vars`, `rules`, `init` and `target`, in that order."
        )
        end = len(self.code.rstrip()) if start else 0
        raise self.error("net-syntax", message, end, end)

    def trimmed(self, start: int, end: int) -> Span:
        written = self.code[start:end]
        end = start + len(written.rstrip())
        return Span(end - len(written.strip()), end)

    def error(self, code: str, message: str, start: int, end: int) -> FormatError:
        return FormatError(code, message, self.text, self.trimmed(start, end))
