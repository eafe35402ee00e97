"""Where the parts of a chart go.

Arrows are level, and a label stands in the gap beside its sender, which is made wide enough for it.
Nothing shares room with anything but a lane's own line, which passes behind its boxes.
"""

from __future__ import annotations

import re
from bisect import bisect
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from lo_lsp.ide.chart.model import Action, Chart, Message
from lo_lsp.ide.export.page import CHARACTER, LINE, MARGIN, columns, text_width
from lo_lsp.ide.wording import clipped

PADDING, SPACE, ARROWHEAD = 8, 6, 9
NARROWEST_GAP = 140
STAGGER = 16
"""How far at least a step stands below the one before, so that their order shows."""
WIDEST_LABEL, WIDEST_BOX, WIDEST_HEAD = 44, 42, 26
"""In characters."""
MOST_LINES = 6
_BREAK = re.compile("(?<![=<>≠≤≥]) (?![|⅋=<>≠≤≥!])")
"""A space that is not beside a comparison's sign, or before a `|`."""


class Box(NamedTuple):
    left: int
    top: int
    width: int
    height: int
    lines: list[str]

    @property
    def right(self) -> int:
        return self.left + self.width

    @property
    def bottom(self) -> int:
        return self.top + self.height


class Layout(NamedTuple):
    xs: list[int]
    """Of each lane's line."""
    heads: list[Box]
    events: list[Box]
    """An action's box, or a message's label, which has its arrow along the bottom."""
    foot: int
    """Where the lines end."""
    ending: Box | None
    notes: Box
    width: int


def lay_out(chart: Chart) -> Layout:
    heads = [
        [clipped(lane.title, WIDEST_BOX), *wrapped(lane.first_state, WIDEST_HEAD)]
        for lane in chart.lanes
    ]
    texts = list(map(_lines, chart.events))
    xs, width = _across(chart, heads, texts)
    head_height = _height(max(heads, key=len))
    head_boxes = [_centred(xs[n], MARGIN, lines, head_height) for n, lines in enumerate(heads)]
    events = _down(chart, texts, xs, MARGIN + head_height + 2 * SPACE)
    foot = max(box.bottom for box in events) + 2 * SPACE
    inner = width - 2 * MARGIN
    room = int((inner - 2 * PADDING) / CHARACTER)
    ending, bottom = None, foot
    if chart.ending:
        lines = wrapped(chart.ending.text, room)
        ending = Box(MARGIN, foot, inner, _height(lines), lines)
        bottom = ending.bottom
    lines = [line for note in chart.notes for line in wrapped(note, room)]
    notes = Box(MARGIN, bottom + SPACE, inner, LINE * len(lines), lines)
    return Layout(xs, head_boxes, events, foot, ending, notes, width)


def wrapped(text: str, widest: int) -> list[str]:
    """Broken at the spaces that are least deep in brackets, and cut if it is very long."""
    lines: list[str] = []
    while columns(text) > widest and len(lines) < MOST_LINES:
        fitting = text[: bisect(list(accumulate(map(columns, text[:widest]))), widest - 1)]
        depths = list(accumulate((c == "(") - (c == ")") for c in fitting))
        ends = [space.start() for space in _BREAK.finditer(fitting) if space.start() > widest // 3]
        end = min(reversed(ends), key=depths.__getitem__, default=len(fitting))
        lines.append(text[:end])
        text = text[end:].lstrip()
    if len(lines) == MOST_LINES:
        return [*lines[:-1], lines[-1] + "…"]
    return [*lines, text] if text else lines


def _lines(event: Action | Message) -> list[str]:
    if isinstance(event, Message):
        return wrapped(event.content, WIDEST_LABEL) + wrapped(event.remark, WIDEST_LABEL)
    texts = event.title, *event.atoms[:MOST_LINES]
    lines = [line for text in texts for line in wrapped(text, WIDEST_BOX)]
    return lines + ["…"] * (len(event.atoms) > MOST_LINES)


def _across(chart: Chart, heads: list[list[str]], texts: list[list[str]]) -> tuple[list[int], int]:
    """Where the lanes are, and the chart's width. Gap n is to the left of lane n."""
    halves = [_width(lines) // 2 for lines in heads]
    gaps = [a + b + PADDING for a, b in zip([0, *halves], [*halves, 0], strict=True)]
    gaps[1:-1] = [max(gap, NARROWEST_GAP) for gap in gaps[1:-1]]
    for event, lines in zip(chart.events, texts, strict=True):
        if isinstance(event, Message):
            needs = {event.source + (event.target > event.source): _width(lines) + ARROWHEAD}
        else:
            needs = dict.fromkeys((event.lane, event.lane + 1), _width(lines) // 2 + PADDING)
        for gap, need in needs.items():
            gaps[gap] = max(gaps[gap], need)
    *xs, right = accumulate(gaps, initial=MARGIN - PADDING)
    return xs[1:], right + MARGIN - PADDING


def _down(chart: Chart, texts: list[list[str]], xs: list[int], top: int) -> list[Box]:
    """Each as high as it can be: below the one before, and clear of all that it spans."""
    boxes = []
    spans: list[tuple[int, int, int]] = []
    for event, lines in zip(chart.events, texts, strict=True):
        if isinstance(event, Message):
            source, target, width = xs[event.source], xs[event.target], _width(lines)
            left, right = sorted((source, target))
            start = source if source < target else source - width
            box = Box(start, 0, width, LINE * len(lines) + 3, lines)
        else:
            box = _centred(xs[event.lane], 0, lines, _height(lines))
            left, right = box.left, box.right
        spans = [span for span in spans if span[2] > top]
        top = max(
            [top, *(bottom for a, b, bottom in spans if a < right + SPACE and left < b + SPACE)]
        )
        boxes.append(box._replace(top=top))
        spans.append((left, right, boxes[-1].bottom + SPACE + 1))
        top += STAGGER if isinstance(event, Action) else 0
    return boxes


def _centred(x: int, top: int, lines: list[str], height: int) -> Box:
    return Box(x - _width(lines) // 2, top, _width(lines), height, lines)


def _width(lines: Sequence[str]) -> int:
    return max(map(text_width, lines)) + 2 * PADDING


def _height(lines: Sequence[str]) -> int:
    return LINE * len(lines) + PADDING
