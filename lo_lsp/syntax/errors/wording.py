"""The small parts that messages and fixes are made of."""

from __future__ import annotations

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


def replacement(span: Span, text: str, preferred: bool = True) -> Fix:
    return Fix(f"Write {code_text(text.strip())}", (TextEdit(span, text),), preferred)
