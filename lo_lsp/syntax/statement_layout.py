"""One statement with even spacing, its own line breaks, and more of them where it is long."""

from __future__ import annotations

from collections.abc import Iterator
from enum import IntEnum
from itertools import groupby
from typing import NamedTuple

from lo_lsp.syntax.kinds import Kind
from lo_lsp.syntax.lines import LINE_END
from lo_lsp.syntax.printer import Spelling
from lo_lsp.syntax.source import Span
from lo_lsp.syntax.statement import Statement
from lo_lsp.syntax.tokens import Token

LINE_WIDTH = 100
_INDENT = "    "
_CONNECTIVES = frozenset({Kind.ARROW, Kind.PAR, Kind.WITH})
_ENDS_LINE = _CONNECTIVES | {Kind.COLON, Kind.STOP, Kind.WHEN}
_NO_SPACE_BEFORE = frozenset({Kind.CLOSE, Kind.COMMA, Kind.STOP, Kind.COLON, Kind.CARET})
_SPELLED = frozenset({Kind.ARROW, Kind.PAR, Kind.FORALL, Kind.TOP, Kind.BOT, Kind.ONE})


class Gap(NamedTuple):
    """What lies between two tokens."""

    trailing: str
    """The comment on the line of the first token, with the space before it."""
    lines: list[str]
    """The lines in between: comments, and an empty one for each run of blank lines."""
    breaks_line: bool


def read_gap(text: str) -> Gap:
    first, *others = LINE_END.split(text)
    trailing = " " * max(1, first.index("%")) + _comment_in(first) if "%" in first else ""
    lines: list[str] = []
    for has_comment, run in groupby(map(_comment_in, others[:-1]), bool):
        lines += run if has_comment else [""]
    return Gap(trailing, lines, bool(others))


def _comment_in(line: str) -> str:
    return line[line.index("%") :].rstrip(" \t") if "%" in line else ""


class _Break(IntEnum):
    """How readily a long line breaks before a word."""

    NEVER = 0
    WHEN_FULL = 1
    ARROW = 2
    SECTION = 3


class _Word(NamedTuple):
    space: str
    text: str
    kind: Kind
    breaks: _Break


def lay_out(statement: Statement, spelling: Spelling | None, label_width: int) -> list[str]:
    lines: list[str] = []
    row: list[_Word] = []
    previous: Token | None = None
    for written, breaks in zip(statement.tokens, _breaks(statement), strict=True):
        token = _respelled(written, spelling)
        space = _space_between(previous, token) if previous else ""
        if previous and (between := statement.text_of(Span(previous.end, token.start))).strip(" "):
            gap = read_gap(between)
            comments = [_INDENT + line for line in gap.lines if line]
            if (
                gap.trailing
                or comments
                or (gap.breaks_line and (breaks or previous.kind in _ENDS_LINE))
            ):
                lines += _wrapped(row)
                lines[-1] += gap.trailing
                lines += comments
                row, space = [], _INDENT
        if len(row) > 1 and row[-1].kind is Kind.COLON:
            space += " " * (label_width - len(row[-2].text))
        row.append(_Word(space, token.text, token.kind, breaks))
        previous = token
    return [*lines, *_wrapped(row)]


def _respelled(token: Token, spelling: Spelling | None) -> Token:
    if spelling and token.kind is Kind.RELATION:
        return token._replace(text=spelling.relation(token.text))
    if spelling is None or token.kind not in _SPELLED:
        return token
    return token._replace(text=getattr(spelling, token.kind.lower()))


def _space_between(left: Token, right: Token) -> str:
    is_applied = left.kind is Kind.NAME and right.kind is Kind.OPEN
    clings = left.kind in (Kind.OPEN, Kind.CARET, Kind.WHY_NOT) or left.text == "∀"
    return "" if is_applied or clings or right.kind in _NO_SPACE_BEFORE else " "


def _breaks(statement: Statement) -> list[_Break]:
    tree = statement.tree
    assert tree is not None
    is_joint = [token.kind in _CONNECTIVES or token.kind is Kind.WHEN for token in statement.tokens]
    breaks = list(map(_Break, is_joint))
    for conditions in (tree.conditions, *(each.conditions for each in tree.broadcasts)):
        for condition in conditions[1:]:
            breaks[condition.first] = _Break.WHEN_FULL
    if tree.head and tree.kind != "reachable":
        breaks[tree.head.last + 1] = _Break.ARROW
    if tree.conditions:
        breaks[tree.conditions[0].first - 1] = _Break.SECTION
    for broadcast in tree.broadcasts:
        breaks[broadcast.first] = _Break.SECTION
    return breaks


def _wrapped(row: list[_Word], at: _Break = _Break.SECTION) -> Iterator[str]:
    """A long row breaks before its `when` and each `each`, then its arrow, then as lines fill."""
    if len(_text(row)) <= LINE_WIDTH:
        yield _text(row)
        return
    lines: list[list[_Word]] = []
    for phrase in _split(row, at):
        is_filling = lines and at is _Break.WHEN_FULL
        if is_filling and len(_text(lines[-1])) + len(_text(phrase)) <= LINE_WIDTH:
            lines[-1] += phrase
        else:
            lines.append([phrase[0]._replace(space=_INDENT), *phrase[1:]] if lines else phrase)
    for line in lines:
        yield from [_text(line)] if at is _Break.WHEN_FULL else _wrapped(line, _Break(at - 1))


def _split(row: list[_Word], at: _Break) -> list[list[_Word]]:
    phrases: list[list[_Word]] = []
    for word in row:
        # A connective that ends the row stays where the author put it.
        if not phrases or (word.breaks is at and word is not row[-1]):
            phrases.append([])
        phrases[-1].append(word)
    return phrases


def _text(words: list[_Word]) -> str:
    return "".join([word.space + word.text for word in words])
