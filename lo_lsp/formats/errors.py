"""How a reader refuses a file."""

from __future__ import annotations

from lo_lsp.syntax.errors.wording import code_text
from lo_lsp.syntax.source import Diagnostic, Severity, Span

_LONGEST_QUOTE = 60


class FormatError(Exception):
    """A file that cannot be read. The span of `diagnostic` is in `text`."""

    def __init__(self, code: str, message: str, text: str = "", span: Span | None = None) -> None:
        super().__init__(code, message, text, span)
        self.diagnostic = Diagnostic(code, Severity.ERROR, span or Span(0, 0), message)
        self.text = text

    def __str__(self) -> str:
        return self.diagnostic.message


def quoted(written: str) -> str:
    """A piece of the user's file for a message: short, on one line, with nothing invisible."""
    return code_text(" ".join(written.lstrip()[: 10 * _LONGEST_QUOTE].split()), _LONGEST_QUOTE)
