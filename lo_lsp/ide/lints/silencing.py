"""Silencing a code in the settings, or for one statement with `% lo-lsp: allow CODE, CODE`."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from dataclasses import replace

from lo_lsp.syntax.document import Document
from lo_lsp.syntax.rewrite import insert_above
from lo_lsp.syntax.source import SILENCE, Diagnostic, Fix, Severity
from lo_lsp.syntax.statement import Statement

_DIRECTIVE = re.compile(r"%\s*lo-lsp:\s*allow\s+([\w\-,\s]*)")


def unsilenced(
    document: Document, diagnostics: Iterable[Diagnostic], disabled: Collection[str] = ()
) -> list[Diagnostic]:
    """Those to show, each with a fix that silences it. An error cannot be silenced."""
    shown = []
    for diagnostic in diagnostics:
        if diagnostic.severity is Severity.ERROR:
            shown.append(diagnostic)
        elif diagnostic.code not in disabled:
            statement = document.statement_at(diagnostic.span.start)
            if statement is None:
                shown.append(diagnostic)
            elif diagnostic.code not in statement.remembered(_allowed):
                edit = insert_above(document, statement, f"% lo-lsp: allow {diagnostic.code}")
                fix = Fix(SILENCE, (edit,))
                shown.append(replace(diagnostic, fixes=(*diagnostic.fixes, fix)))
    return shown


def _allowed(statement: Statement) -> frozenset[str]:
    """The codes named right above the statement, inside it or at the end of its line."""
    start = min([statement.span, *statement.documentation_lines]).start
    comments = [statement.text_of(each) for each in statement.comments if each.start >= start]
    lists = [found[1] for comment in comments if (found := _DIRECTIVE.search(comment))]
    return frozenset(" ".join(lists).replace(",", " ").split())
