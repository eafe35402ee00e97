"""A run as a Mermaid `sequenceDiagram`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.chart.events import chart_of
from lo_lsp.ide.chart.model import Action, Chart, Lane, Message
from lo_lsp.ide.derivation import Derivation
from lo_lsp.ide.export.text import derivation_text

_MARKUP = re.compile(r"[^\w (),.|^?'=!✓✗–-]")
"""All else is written as Mermaid's entity codes, so that it cannot end a line or be HTML."""


def mermaid_diagram(analysis: Analysis, derivation: Derivation) -> str:
    """A run that has no chart is one lane, with a note for each line of its text."""
    chart = chart_of(analysis, derivation)
    if chart is None:
        lines = derivation_text(analysis, derivation).split("\n")
        chart = Chart([Lane("run")], [Action(0, (), line.strip()) for line in lines], None, [])
    return "\n    ".join(["sequenceDiagram", *_statements(chart)])


def _statements(chart: Chart) -> Iterator[str]:
    for number, lane in enumerate(chart.lanes):
        yield f"participant p{number} as {_text([lane.title])}"
    for event in chart.events:
        if isinstance(event, Message):
            arrow = "-->>" if event.is_forced else "->>"
            yield f"p{event.source}{arrow}p{event.target}: {_text([event.content, event.remark])}"
        else:
            yield f"Note over p{event.lane}: {_text([event.title, *event.atoms])}"
    if chart.ending:
        yield f"Note over p0,p{len(chart.lanes) - 1}: {_text([chart.ending.text])}"
    if chart.notes:
        yield f"Note over p0,p{len(chart.lanes) - 1}: {_text(chart.notes)}"


def _text(lines: Iterable[str]) -> str:
    return "<br/>".join(_MARKUP.sub(lambda m: f"#{ord(m[0])};", line) for line in lines if line)
