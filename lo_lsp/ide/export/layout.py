"""Where the steps and tokens of a picture go. Steps are rows, and each token keeps one column."""

from __future__ import annotations

from itertools import accumulate
from typing import NamedTuple

from lo_lsp.ide.derivation import Derivation
from lo_lsp.ide.export.page import LINE, MARGIN, text_width
from lo_lsp.ide.export.tokens import START, Token
from lo_lsp.ide.wording import clipped

BAR = 22
LONGEST_LABEL = 32
WIDEST_ROOMY = 640
NARROW_COLUMN = 18


class Placed(NamedTuple):
    token: Token
    label: str
    x: int
    label_line: int
    """How many lines below its maker the label stands."""


class Layout(NamedTuple):
    tokens: list[Placed]
    tops: dict[int, int]
    """For each step, and for one past the last."""


def lay_out(derivation: Derivation, flows: list[Token], left: int) -> Layout:
    """Columns are as wide as their labels if that fits. If not, a step's labels are staggered."""
    slots = _columns(flows)
    labels = [clipped(derivation.state(((t.atom, t.copies),)), LONGEST_LABEL) for t, _ in slots]
    widths: dict[int, int] = {}
    for (_, column), label in zip(slots, labels, strict=True):
        widths[column] = max(widths.get(column, 0), text_width(label) + NARROW_COLUMN)
    is_roomy = sum(widths.values()) <= WIDEST_ROOMY
    lefts = list(
        accumulate((w if is_roomy else NARROW_COLUMN for w in widths.values()), initial=left)
    )
    lines = dict.fromkeys(range(START, len(derivation.steps)), 0)
    placed = []
    # From right to left, so that a label is drawn over the lines that it crosses.
    for (token, column), label in sorted(zip(slots, labels, strict=True), key=lambda p: -p[0][1]):
        lines[token.maker] = 1 if is_roomy else lines[token.maker] + 1
        placed.append(Placed(token, label, lefts[column], lines[token.maker]))
    tops = accumulate((BAR + 12 + LINE * max(1, count) for count in lines.values()), initial=MARGIN)
    return Layout(placed, dict(enumerate(tops, START)))


def _columns(flows: list[Token]) -> list[tuple[Token, int]]:
    """A token takes the column that its own atom last had, if that is free, or else the first."""
    by_maker: dict[int, list[Token]] = {}
    for token in flows:
        by_maker.setdefault(token.maker, []).append(token)
    holders: list[Token] = []
    placed = []
    for maker, made in sorted(by_maker.items()):
        free = [
            n for n, t in enumerate(holders) if (t.maker + 1 if t.user is None else t.user) <= maker
        ]
        at_home = {holders[column].atom for column in free}
        for token in sorted(made, key=lambda each: (each.atom not in at_home, each.user is None)):
            column = min(free, key=lambda n: holders[n].atom != token.atom, default=len(holders))
            free = [other for other in free if other != column]
            holders[column : column + 1] = [token]
            placed.append((token, column))
    return placed
