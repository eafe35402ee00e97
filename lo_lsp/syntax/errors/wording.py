"""The small parts that messages and fixes are made of."""

from __future__ import annotations

from lo_lsp.syntax.lines import before_spaces, starts_line
from lo_lsp.syntax.names import spelled_out
from lo_lsp.syntax.source import Diagnostic, Fix, Severity, Span, TextEdit


def error(code: str, span: Span, message: str, *fixes: Fix) -> Diagnostic:
    return Diagnostic(code, Severity.ERROR, span, message, fixes=fixes)


def code_text(text: str, longest: int = 40) -> str:
    """The user's text in backticks, cut short and with nothing that could end the quotation."""
    shown = text if len(text) <= longest else text[:longest] + "…"
    safe = [each if each.isprintable() and each != "`" else spelled_out(each) for each in shown]
    return f"`{''.join(safe)}`"


def insertion(offset: int, text: str) -> TextEdit:
    return TextEdit(Span(offset, offset), text)


def spaced(text: str, span: Span, word: str) -> str:
    """The word with the spaces that it needs to stand in the place of the span."""
    before = "" if text[span.start - 1 : span.start].isspace() else " "
    after = "" if text[span.end : span.end + 1].isspace() else " "
    return before + word + after


def comma_for(text: str, span: Span) -> Fix:
    start = before_spaces(text, span.start)
    start = span.start if starts_line(text, start) else start
    return replacement(Span(start, span.end), spaced(text, span, ",").lstrip())


def replacement(span: Span, text: str, preferred: bool = True) -> Fix:
    return Fix(f"Write {code_text(text.strip())}", (TextEdit(span, text),), preferred)
