"""The stretches of a file that an editor can fold away."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from lo_lsp.syntax.document import Document
from lo_lsp.syntax.lines import LINE_END, before_spaces, starts_line
from lo_lsp.syntax.source import Span


class Fold(NamedTuple):
    span: Span
    """Of two lines or more."""
    kind: Literal["comment", "statement", "paragraph"]


def folds(document: Document) -> list[Fold]:
    """Long statements, blocks of comments, and paragraphs of statements under their comment."""
    text = document.text
    code = [statement.span for statement in document.statements]
    comments = document.comments_in(Span(0, len(text)))
    whole_lines = [each for each in comments if starts_line(text, before_spaces(text, each.start))]
    found = [
        *(Fold(span, "paragraph") for span in _runs(text, sorted(code + comments))),
        *(Fold(span, "statement") for span in code),
        *(Fold(span, "comment") for span in _runs(text, whole_lines)),
    ]
    # Editors keep one fold for a line. Of two that are the same, the later says more.
    widest: dict[int, Fold] = {}
    for fold in found:
        other = widest.get(fold.span.start)
        if LINE_END.search(text, *fold.span) and (other is None or other.span == fold.span):
            widest[fold.span.start] = fold
    return sorted(widest.values())


def _runs(text: str, spans: Iterable[Span]) -> Iterator[Span]:
    """Join the spans that have no whole line between them."""
    run: Span | None = None
    for span in spans:
        if run and len(LINE_END.findall(text, run.end, span.start)) < 2:
            run = Span(run.start, max(run.end, span.end))
        else:
            if run:
                yield run
            run = span
    if run:
        yield run
