"""Edits no wider than their change, so that what lies between them stays put."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import zip_longest

from lo_lsp.syntax.difference import difference
from lo_lsp.syntax.lines import LINE_END
from lo_lsp.syntax.source import Span, TextEdit

_LANDMARK = 200
"""So many characters, found again in the new text, are taken to have stayed."""
_WORD = re.compile(r"\w+|\S")
_AT_LINE_ENDS = re.compile(f"({LINE_END.pattern})")


def narrowed(text: str, edit: TextEdit) -> Iterator[TextEdit]:
    """Edits with the same effect, which move no mark, sign or fold on a word that stays."""
    start = edit.span.start
    for old, new in _stretches(text[start : edit.span.end], edit.text):
        for before, after in _line_by_line(old, new) if old != new else [(old, new)]:
            if before != after:
                span, inserted = difference(before, after)
                yield TextEdit(span.shifted(start), inserted)
            start += len(before)


def differences(old: str, new: str, start: int = 0) -> Iterator[TextEdit]:
    """Coarser, and quick enough for each keystroke: changes that lie far apart, the last first."""
    span, inserted = difference(old, new)
    removed, start = old[span.start : span.end], start + span.start
    middle = len(removed) // 2
    landmark = removed[middle : middle + _LANDMARK]
    if len(landmark) == _LANDMARK and inserted.count(landmark) == 1:
        cut = inserted.index(landmark)
        yield from differences(removed[middle:], inserted[cut:], start + middle)
        yield from differences(removed[:middle], inserted[:cut], start)
    elif removed != inserted:
        yield TextEdit(Span(start, start + len(removed)), inserted)


def _stretches(old: str, new: str) -> Iterator[tuple[str, str]]:
    """Both texts, cut at the words that they have in common. difflib would take quadratic time."""
    olds, news = list(_WORD.finditer(old)), list(_WORD.finditer(new))
    i = j = old_end = new_end = 0
    while (common := _next_in_common(olds, i, news, j)) is not None:
        i, j = common
        yield old[old_end : olds[i].start()], new[new_end : news[j].start()]
        yield olds[i][0], news[j][0]
        i, j, old_end, new_end = i + 1, j + 1, olds[i].end(), news[j].end()
    yield old[old_end:], new[new_end:]


def _next_in_common(
    olds: list[re.Match[str]], i: int, news: list[re.Match[str]], j: int
) -> tuple[int, int] | None:
    """The nearest places from `i` and `j` on that hold the same word."""
    in_old: dict[str, int] = {}
    in_new: dict[str, int] = {}
    for left, right in zip_longest(range(i, len(olds)), range(j, len(news))):
        if left is not None:
            in_old.setdefault(olds[left][0], left)
        if right is not None:
            in_new.setdefault(news[right][0], right)
            if news[right][0] in in_old:
                return in_old[news[right][0]], right
        if left is not None and olds[left][0] in in_new:
            return left, in_new[olds[left][0]]
    return None


def _line_by_line(old: str, new: str) -> list[tuple[str, str]]:
    olds, news = _AT_LINE_ENDS.split(old), _AT_LINE_ENDS.split(new)
    paired = min(len(olds), len(news)) - 1
    rest = "".join(olds[paired:]), "".join(news[paired:])
    return [*zip(olds[:paired], news[:paired], strict=True), rest]
