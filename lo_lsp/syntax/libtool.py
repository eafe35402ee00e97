"""`.lo` is also the extension of libtool's object files, which are not specs."""

from __future__ import annotations

import re

from lo_lsp.syntax.source import Diagnostic, Severity, Span

_HEADER = re.compile(r"\ufeff?# [^\r\n]{0,1000}\.lo - a libtool object file")


def is_libtool_object(text: str) -> bool:
    return _HEADER.match(text) is not None


def libtool_note(text: str) -> Diagnostic | None:
    header = _HEADER.match(text)
    if header is None:
        return None
    message = "This is a libtool object file, not a spec, so it is not checked."
    return Diagnostic("libtool-object", Severity.NOTE, Span(*header.span()), message)
