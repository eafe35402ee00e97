"""The layout of a file: one statement a line, with the author's comments and paragraphs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from lo_lsp.syntax.document import Document
from lo_lsp.syntax.lines import BYTE_ORDER_MARK
from lo_lsp.syntax.printer import Spelling
from lo_lsp.syntax.source import Span
from lo_lsp.syntax.statement import Statement
from lo_lsp.syntax.statement_layout import Gap, lay_out, read_gap


def format_text(text: str, spelling: Spelling | None = None) -> str | None:
    """None if the text has errors. With no spelling, each symbol stays as it is written."""
    return format_document(Document.parse(text), spelling)


def format_document(document: Document, spelling: Spelling | None = None) -> str | None:
    if document.errors:
        return None
    text, statements = document.text, document.statements
    ends = [0, *(statement.span.end for statement in statements)]
    starts = [*(statement.span.start for statement in statements), len(text)]
    gaps = [read_gap(text[end:start]) for end, start in zip(ends, starts, strict=True)]
    gaps[0] = read_gap("\n" + text[: starts[0]])
    gaps[-1] = read_gap(("" if statements else "\n") + text[ends[-1] :] + "\n")
    widths = _label_widths(statements, gaps)

    lines = list(gaps[0].lines)
    for statement, gap in zip(statements, gaps[1:], strict=True):
        lines += lay_out(statement, spelling, widths.get(statement, 0))
        lines[-1] += gap.trailing
        lines += gap.lines
    line_end = document.line_end
    body = line_end.join(lines).strip("\r\n")
    mark = BYTE_ORDER_MARK if text.startswith(BYTE_ORDER_MARK) else ""
    return mark + body + (line_end if body else "")


def _label_widths(statements: tuple[Statement, ...], gaps: list[Gap]) -> dict[Statement, int]:
    """Labels are padded to one width in the paragraphs where the author lined some up."""
    widths: dict[Statement, int] = {}
    for group in _labelled_neighbours(statements, gaps):
        spaces_by_column: dict[int, list[int]] = defaultdict(list)
        for length, spaces in group.values():
            spaces_by_column[length + spaces].append(spaces)
        if any(len(spaces) > 1 and max(spaces) > 1 for spaces in spaces_by_column.values()):
            widths |= dict.fromkeys(group, max(length for length, _ in group.values()))
    return widths


def _labelled_neighbours(
    statements: tuple[Statement, ...], gaps: list[Gap]
) -> Iterator[dict[Statement, tuple[int, int]]]:
    """For each paragraph and kind of statement: the length of each label and the space after it."""
    groups: dict[tuple[int, str], dict[Statement, tuple[int, int]]] = defaultdict(dict)
    paragraph = 0
    for statement, gap in zip(statements, gaps, strict=False):
        paragraph += "" in gap.lines
        if statement.tree and statement.tree.label is not None:
            label, colon, following = statement.tokens[statement.tree.label :][:3]
            space = statement.text_of(Span(colon.end, following.start))
            if not read_gap(space).breaks_line:
                groups[paragraph, statement.tree.kind][statement] = len(label.text), len(space)
    return iter(groups.values())
