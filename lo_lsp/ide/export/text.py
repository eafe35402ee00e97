"""A derivation as lines of text, whole or folded to fit a hover."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.derivation import Derivation, ShownStep
from lo_lsp.ide.wording import clipped, counted

LONGEST_UNFOLDED = 12
FIRST_ENTRIES, LAST_ENTRIES = 6, 10
LONGEST_FOLDED_LINE = 300
DEEPEST_INDENT = 6


def derivation_text(analysis: Analysis, derivation: Derivation, folded: bool = False) -> str:
    """Folding joins the repeats of a clause, and then leaves out the middle of what is left."""
    entries = [[step] for step in derivation.steps]
    if folded and derivation.length > LONGEST_UNFOLDED:
        runs = groupby(derivation.steps, key=lambda step: (step.firing.clause, step.path))
        entries = [list(run) for _, run in runs]
    hidden = range(FIRST_ENTRIES, len(entries) - LAST_ENTRIES if folded else 0)
    width = len(str(derivation.length)) + 2
    starts = " & ".join(map(derivation.state, derivation.starts))
    lines = [f"{' ' * width}start: {starts or derivation.spelling.top}"]
    for position, entry in enumerate(entries):
        if len(hidden) < 2 or position not in hidden:
            lines += _entry(analysis, derivation, entry, width)
        elif position == hidden.start:
            steps = sum(bool(step.number) for n in hidden for step in entries[n])
            lines.append(f"{' ' * width}… {counted(steps, 'more step')} …")
    return "\n".join(clipped(line, LONGEST_FOLDED_LINE) if folded else line for line in lines)


def _entry(
    analysis: Analysis, derivation: Derivation, steps: list[ShownStep], width: int
) -> Iterator[str]:
    first, last = steps[0], steps[-1]
    indent = "  " * min(len(first.path), DEEPEST_INDENT)
    margin = indent + " " * width
    parent = first.firing.parent
    if first.path != (() if parent is None else derivation.steps[parent].path):
        branch = ".".join(map(str, first.path))
        yield f"{indent[2:]}{' ' * width}branch {branch}: {derivation.state(first.firing.before)}"
    name = analysis.clause_name(first.firing.clause)
    if len(steps) > 1:
        name += f" ×{len(steps)} (to step {last.number}), the last"
    number = "✗" if first.number is None else f"{first.number}."
    if first.number is None and analysis.spec.program.queries[derivation.query].kind == "prove":
        number = "✓"
    yield f"{indent}{number:>{width - 1}} {name}: {derivation.rewriting(last.firing)}"
    if len(last.firing.after) == 1:
        yield f"{margin}state: {derivation.state(last.firing.after[0])}"
