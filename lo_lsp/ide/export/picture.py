"""A run as an SVG picture: steps are bars from top to bottom, and tokens are lines between them."""

from __future__ import annotations

import zlib
from html import escape

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.chart.svg import chart_picture
from lo_lsp.ide.derivation import Derivation
from lo_lsp.ide.export.layout import BAR, LONGEST_LABEL, Placed, lay_out
from lo_lsp.ide.export.page import END_FILL, INK, LINE, MARGIN, PAPER, svg_page, text_width
from lo_lsp.ide.export.tokens import START, tokens
from lo_lsp.ide.wording import clipped

MOST_STEPS = 400
MOST_TOKENS = 3000
BAR_FILL = "#e6ebf1"
COLOURS = ("#2f81d6", "#c9711a", "#2e9e5b", "#a05ad0", "#d0527a", "#1a9aa6", "#9a8a12")
"""One for each predicate. They read on a light and on a dark ground."""


def best_picture(analysis: Analysis, derivation: Derivation) -> str | None:
    return chart_picture(analysis, derivation) or token_picture(analysis, derivation)


def token_picture(analysis: Analysis, derivation: Derivation) -> str | None:
    """None for a run that is too large to draw."""
    if len(derivation.steps) > MOST_STEPS or len(flows := tokens(derivation)) > MOST_TOKENS:
        return None
    titles = {n: _title(analysis, derivation, n) for n in range(START, len(derivation.steps))}
    left = MARGIN + max(map(text_width, titles.values())) + 24
    placed, tops = lay_out(derivation, flows, left)
    rights = dict.fromkeys(titles, left - 8)
    for each in placed:
        for step in (each.token.maker, each.token.user):
            if step is not None:
                rights[step] = max(rights[step], each.x + 14)
    width = max([left, *(each.x + 8 + text_width(each.label) for each in placed)]) + MARGIN
    steps = [_step(derivation, n, title, tops[n], rights[n]) for n, title in titles.items()]
    lines = [_token(each, tops) for each in placed]
    return svg_page(width, tops[len(derivation.steps)], steps + lines)


def _title(analysis: Analysis, derivation: Derivation, index: int) -> str:
    if index == START:
        return "start"
    firing, number, path = derivation.steps[index]
    branch = f" [{clipped('.'.join(map(str, path)), 12)}]" if path else ""
    name = clipped(analysis.clause_name(firing.clause), LONGEST_LABEL)
    return f"{name}{branch}" if number is None else f"{number}. {name}{branch}"


def _step(derivation: Derivation, index: int, title: str, top: int, right: int) -> str:
    ends = index != START and derivation.steps[index].number is None
    return (
        f'<g class="step{" ending" if ends else ""}" data-step="{index}">'
        f'<rect x="{MARGIN}" y="{top}" width="{right - MARGIN}" height="{BAR}" rx="5"'
        f' fill="{END_FILL if ends else BAR_FILL}"/>'
        f'<text x="{MARGIN + 8}" y="{top + 15}" fill="{INK}">{escape(title)}</text></g>'
    )


def _token(placed: Placed, tops: dict[int, int]) -> str:
    """A dot marks each step that it belongs to. It only passes the bars between."""
    token, label, x, label_line = placed
    colour = COLOURS[zlib.crc32(str(token.atom[0]).encode(errors="replace")) % len(COLOURS)]
    start = tops[token.maker] + BAR
    baseline = start + 3 + LINE * label_line
    end = baseline + 2 if token.user is None else tops[token.user]
    dots = [start] if token.user is None else [start, end]
    user = "" if token.user is None else f' data-to="{token.user}"'
    dashes = ' stroke-dasharray="2 3"' if token.user is None else ""
    halo = f'stroke="{PAPER}" stroke-width="4" stroke-linejoin="round" paint-order="stroke"'
    return (
        f'<g class="token" data-from="{token.maker}"{user}>'
        f'<path d="M{x} {start}V{end}" stroke="{colour}" stroke-width="2" fill="none"{dashes}/>'
        + "".join(f'<circle cx="{x}" cy="{y}" r="3.5" fill="{colour}"/>' for y in dots)
        + f'<text x="{x + 6}" y="{baseline}" fill="{colour}" {halo}>{escape(label)}</text></g>'
    )
