"""One statement with even spacing, its own line breaks, and more of them where it is long."""

from __future__ import annotations

from collections.abc import Iterator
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


class _Word(NamedTuple):
    space: str
    text: str
    kind: Kind


def lay_out(statement: Statement, spelling: Spelling | None, label_width: int) -> list[str]:
    lines: list[str] = []
    row: list[_Word] = []
    previous: Token | None = None
    for written in statement.tokens:
        token = _respelled(written, spelling)
        space = _space_between(previous, token) if previous else ""
        if previous and (between := statement.text_of(Span(previous.end, token.start))).strip(" "):
            gap = read_gap(between)
            comments = [_INDENT + line for line in gap.lines if line]
            if gap.trailing or comments or (gap.breaks_line and _may_break(previous, token)):
                lines += _wrapped(row)
                lines[-1] += gap.trailing
                lines += comments
                row, space = [], _INDENT
        if len(row) > 1 and row[-1].kind is Kind.COLON:
            space += " " * (label_width - len(row[-2].text))
        row.append(_Word(space, token.text, token.kind))
        previous = token
    return [*lines, *_wrapped(row)]


def _respelled(token: Token, spelling: Spelling | None) -> Token:
    if spelling is None or token.kind not in _SPELLED:
        return token
    return token._replace(text=getattr(spelling, token.kind.lower()))


def _space_between(left: Token, right: Token) -> str:
    is_applied = left.kind is Kind.NAME and right.kind is Kind.OPEN
    clings = left.kind in (Kind.OPEN, Kind.CARET) or left.text == "∀"
    return "" if is_applied or clings or right.kind in _NO_SPACE_BEFORE else " "


def _may_break(left: Token, right: Token) -> bool:
    return left.kind in _CONNECTIVES | {Kind.COLON, Kind.STOP} or right.kind in _CONNECTIVES


def _wrapped(row: list[_Word]) -> Iterator[str]:
    """A row that is too long breaks before its arrow, then before `|` or `&` as lines fill."""
    phrases: list[list[_Word]] = []
    for word in row:
        # A connective that ends the row stays where the author put it.
        if not phrases or (word.kind in _CONNECTIVES and word is not row[-1]):
            phrases.append([])
        phrases[-1].append(word)
    texts = ["".join([word.space + word.text for word in phrase]) for phrase in phrases]
    is_too_long = sum(map(len, texts)) > LINE_WIDTH
    line = texts[0]
    for phrase, text in zip(phrases[1:], texts[1:], strict=True):
        if is_too_long and (phrase[0].kind is Kind.ARROW or len(line) + len(text) > LINE_WIDTH):
            yield line
            line = _INDENT + text.lstrip(" ")
        else:
            line += text
    yield line
