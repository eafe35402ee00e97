"""A run's sequence chart as SVG."""

from __future__ import annotations

from collections.abc import Iterator
from html import escape

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.chart.events import chart_of
from lo_lsp.ide.chart.layout import ARROWHEAD, PADDING, WIDEST_BOX, Box, Layout, lay_out, wrapped
from lo_lsp.ide.chart.model import Action, Chart, Lane, Message
from lo_lsp.ide.derivation import Derivation
from lo_lsp.ide.export.page import END_FILL, INK, LINE, MARGIN, svg_page

FAINT, RULE, ARROW = "#59636e", "#afb8c1", "#0b5cc4"
STEP_FILL, HEAD_FILL, GOOD_FILL = "#f6f8fa", "#dbe9fb", "#d5f2dc"
ENVIRONMENT_FILL = "#fdebd0"


def chart_picture(analysis: Analysis, derivation: Derivation) -> str | None:
    if (chart := chart_of(analysis, derivation)) is None:
        return None
    layout = lay_out(chart)
    return svg_page(layout.width, layout.notes.bottom + MARGIN, _parts(chart, layout))


def _parts(chart: Chart, layout: Layout) -> Iterator[str]:
    for lane, head in enumerate(layout.heads):
        path = f"M{layout.xs[lane]} {head.bottom}V{layout.foot}"
        yield f'<path class="lifeline" d="{path}" stroke="{RULE}"/>'
    for event, box in zip(chart.events, layout.events, strict=True):
        if isinstance(event, Message):
            yield _message(event, box, layout.xs[event.source], layout.xs[event.target])
        else:
            yield _action(event, box, chart.lanes[event.lane])
    if chart.ending and layout.ending:
        kind, fill = ("bad", END_FILL) if chart.ending.is_bad else ("good", GOOD_FILL)
        yield (
            f'<g class="step ending {kind}" data-step="{chart.ending.step}">'
            f"{_rect(layout.ending, fill)}{_text(layout.ending, len(layout.ending.lines))}</g>"
        )
    yield f'<g class="notes">{_text(layout.notes, 0, "start", 0)}</g>'
    yield '<g class="heads">'
    for each, head in zip(chart.lanes, layout.heads, strict=True):
        fill = ENVIRONMENT_FILL if each.is_environment else HEAD_FILL
        inset = (head.height - LINE * len(head.lines)) // 2
        title = _text(head, 1, inset=inset)
        yield f'<g class="lane{_environment(each)}">{_rect(head, fill)}{title}</g>'
    yield "</g>"


def _action(action: Action, box: Box, lane: Lane) -> str:
    fill = ENVIRONMENT_FILL if lane.is_environment else STEP_FILL
    titled = len(wrapped(action.title, WIDEST_BOX))
    return (
        f'<g class="step{_environment(lane)}" data-step="{" ".join(map(str, action.steps))}">'
        f"{_rect(box, fill)}{_text(box, titled)}</g>"
    )


def _message(message: Message, label: Box, source: int, target: int) -> str:
    y, back = label.bottom, ARROWHEAD if target < source else -ARROWHEAD
    dashes = ' stroke-dasharray="5 3"' if message.is_forced else ""
    head = f"{target},{y} {target + back},{y - 4} {target + back},{y + 4}"
    anchor = "start" if source < target else "end"
    text = _text(label, len(label.lines) - bool(message.remark), anchor, -1, f'fill="{ARROW}"')
    return (
        f'<g class="message" data-from="{message.sent}" data-to="{message.received}">'
        f'<path d="M{source} {y}H{target + back}" stroke="{ARROW}" stroke-width="1.5"{dashes}/>'
        f'<polygon points="{head}" fill="{ARROW}"/>{text}</g>'
    )


def _environment(lane: Lane) -> str:
    return " environment" if lane.is_environment else ""


def _rect(box: Box, fill: str) -> str:
    return (
        f'<rect x="{box.left}" y="{box.top}" width="{box.width}" height="{box.height}" rx="5"'
        f' fill="{fill}" stroke="{RULE}"/>'
    )


def _text(
    box: Box,
    main_lines: int,
    anchor: str = "middle",
    inset: int = PADDING // 2,
    main: str = f'fill="{INK}" font-weight="bold"',
) -> str:
    """The lines after the main ones are faint."""
    x = {
        "start": box.left + PADDING,
        "middle": box.left + box.width // 2,
        "end": box.right - PADDING,
    }
    faint = f'class="faint" fill="{FAINT}"'
    return "".join(
        f'<text x="{x[anchor]}" y="{box.top + inset + LINE * n + 12}" text-anchor="{anchor}"'
        f" {main if n < main_lines else faint}>{escape(line)}</text>"
        for n, line in enumerate(box.lines)
    )
