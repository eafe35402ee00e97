"""The step numbers of a trace, on the clauses that fire."""

from __future__ import annotations

from typing import NamedTuple

from lo_lsp.ide.analysis import Analysis

MOST_NUMBERS = 8


class InlayHint(NamedTuple):
    offset: int
    label: str
    tooltip: str


def inlay_hints(analysis: Analysis) -> list[InlayHint]:
    """For the first goal or invariant that fails. Two traces at once would mix their numbers."""
    failed = (subject for subject in analysis.subjects if subject.failed and subject.proof)
    subject = next(failed, None)
    derivation = analysis.derivation(subject) if subject else None
    if subject is None or derivation is None:
        return []
    numbers: dict[int, list[str]] = {}
    for firing, number, _ in derivation.steps:
        if number is not None:
            numbers.setdefault(firing.clause, []).append(str(number))
    tooltip = f"In the trace of {analysis.subject_phrase(subject)}"
    return [
        InlayHint(analysis.spec.clauses[clause].span.end, _label(steps), tooltip)
        for clause, steps in sorted(numbers.items())
    ]


def _label(steps: list[str]) -> str:
    if len(steps) > MOST_NUMBERS:
        steps = [*steps[: MOST_NUMBERS - 2], "…", steps[-1]]
    return f"step{'s' if len(steps) > 1 else ''} {', '.join(steps)}"
