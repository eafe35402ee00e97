"""Old results while a new check runs: they move with their text, and say that they are old."""

from __future__ import annotations

from dataclasses import replace

from lo_lsp.syntax.source import Diagnostic, Related, Span

MARK = "(outdated) "


def outdated(diagnostic: Diagnostic) -> Diagnostic:
    """It loses its fixes, which were proved for another text."""
    message = MARK + diagnostic.message.removeprefix(MARK)
    return replace(diagnostic, message=message, fixes=())


def moved(diagnostics: list[Diagnostic], edit: Span, inserted: int) -> list[Diagnostic]:
    """After `edit` was replaced by so many characters. One whose text is all gone is dropped."""
    kept = []
    for diagnostic in diagnostics:
        if (span := _moved(diagnostic.span, edit, inserted)) is not None:
            places = ((_moved(r.span, edit, inserted), r.message) for r in diagnostic.related)
            related = tuple(Related(place, message) for place, message in places if place)
            kept.append(replace(diagnostic, span=span, related=related, fixes=()))
    return kept


def _moved(span: Span, edit: Span, inserted: int) -> Span | None:
    growth = inserted - (edit.end - edit.start)
    if edit.end <= span.start:
        return span.shifted(growth)
    if edit.start >= span.end:
        return span
    start = span.start if span.start <= edit.start else edit.start + inserted
    end = span.end + growth if span.end >= edit.end else edit.start
    is_gone = edit.start <= span.start and span.end <= edit.end
    return None if is_gone else Span(start, end)
