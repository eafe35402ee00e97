"""A run as an SVG picture: steps are bars from top to bottom, and tokens are lines between them.

Each token keeps one column from the step that made it to the step that used it, with its name at
the top, so it can be followed by eye. A column is used again once its token is gone.
"""

from __future__ import annotations

import zlib
from html import escape
from typing import NamedTuple

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.derivation import Derivation
from lo_lsp.ide.export.tokens import START, Token, tokens
from lo_lsp.ide.wording import clipped

MOST_STEPS = 400
MOST_TOKENS = 3000
ROW, BAR, MARGIN, CHARACTER = 52, 22, 12, 7.3
LONGEST_LABEL = 32
INK, BAR_FILL, END_FILL = "#24292f", "#e6ebf1", "#ffd7d5"
COLOURS = ("#2f81d6", "#c9711a", "#2e9e5b", "#a05ad0", "#d0527a", "#1a9aa6", "#9a8a12")
"""One for each predicate. They read on a light and on a dark ground."""


class _Placed(NamedTuple):
    token: Token
    label: str
    column: int


def token_picture(analysis: Analysis, derivation: Derivation) -> str | None:
    """None for a run that is too large to draw."""
    if len(derivation.steps) > MOST_STEPS or len(flows := tokens(derivation)) > MOST_TOKENS:
        return None
    placed = _in_columns(derivation, flows)
    titles = [_title(analysis, derivation, index) for index in range(START, len(derivation.steps))]
    lefts = [MARGIN + _width(max(titles, key=len)) + 20.0]
    for column in range(max((each.column for each in placed), default=-1) + 1):
        widest = max(_width(each.label) for each in placed if each.column == column)
        lefts.append(lefts[-1] + widest + 18)
    rights = dict.fromkeys(range(START, len(derivation.steps)), lefts[0] - 8)
    for token, _, column in placed:
        for step in (token.maker, token.user):
            if step is not None:
                rights[step] = max(rights[step], lefts[column] + 14)
    width, height = round(lefts[-1] + MARGIN), _top(len(derivation.steps) - 1) + BAR + MARGIN + 24
    steps = [_step(derivation, index, titles[index - START], rights[index]) for index in rights]
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
            f' viewBox="0 0 {width} {height}" font-family="monospace" font-size="12">',
            f'<rect width="{width}" height="{height}" fill="#ffffff"/>',
            *steps,
            *(_token(each, lefts[each.column]) for each in placed),
            "</svg>",
        ]
    )


def _in_columns(derivation: Derivation, flows: list[Token]) -> list[_Placed]:
    """A token takes the column that its own atom or predicate last had, if that is free."""
    busy_until: list[int] = []
    last_atoms: list[Token] = []
    placed = []
    for token in sorted(flows, key=lambda each: (each.maker, each.user is None)):
        free = [column for column, row in enumerate(busy_until) if row <= token.maker]
        free.sort(
            key=lambda n: (last_atoms[n].atom != token.atom, last_atoms[n].atom[0] != token.atom[0])
        )
        column = free[0] if free else len(busy_until)
        busy_until[column : column + 1] = [token.maker + 1 if token.user is None else token.user]
        last_atoms[column : column + 1] = [token]
        label = clipped(derivation.state(((token.atom, token.copies),)), LONGEST_LABEL)
        placed.append(_Placed(token, label, column))
    return placed


def _title(analysis: Analysis, derivation: Derivation, index: int) -> str:
    if index == START:
        return "start"
    firing, number, path = derivation.steps[index]
    branch = f" [{clipped('.'.join(map(str, path)), 12)}]" if path else ""
    name = clipped(analysis.clause_name(firing.clause), LONGEST_LABEL)
    return f"{name}{branch}" if number is None else f"{number}. {name}{branch}"


def _step(derivation: Derivation, index: int, title: str, right: float) -> str:
    ends = index != START and derivation.steps[index].number is None
    top = _top(index)
    return (
        f'<g class="step" data-step="{index}">'
        f'<rect x="{MARGIN}" y="{top}" width="{right - MARGIN:.0f}" height="{BAR}" rx="5"'
        f' fill="{END_FILL if ends else BAR_FILL}"/>'
        f'<text x="{MARGIN + 8}" y="{top + 15}" fill="{INK}">{escape(title)}</text></g>'
    )


def _token(placed: _Placed, left: float) -> str:
    """A dot marks each step that it belongs to. It only passes the bars between."""
    token, x = placed.token, round(left)
    colour = COLOURS[zlib.crc32(str(token.atom[0]).encode(errors="replace")) % len(COLOURS)]
    start = _top(token.maker) + BAR
    end = start + 20 if token.user is None else _top(token.user)
    dots = [start] if token.user is None else [start, end]
    user = "" if token.user is None else f' data-to="{token.user}"'
    dashes = ' stroke-dasharray="2 3"' if token.user is None else ""
    return (
        f'<g class="token" data-from="{token.maker}"{user}>'
        f'<path d="M{x} {start}V{end}" stroke="{colour}" stroke-width="2" fill="none"{dashes}/>'
        + "".join(f'<circle cx="{x}" cy="{y}" r="3.5" fill="{colour}"/>' for y in dots)
        + f'<text x="{x + 8}" y="{start + 18}" fill="{INK}">{escape(placed.label)}</text></g>'
    )


def _top(index: int) -> int:
    return MARGIN + (index - START) * ROW


def _width(text: str) -> float:
    return len(text) * CHARACTER
