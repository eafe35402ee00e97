"""The outcome of a check with lines and columns: what JSON shows and the Python API returns."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.line_index import LineIndex
from lo_lsp.semantics.report import Fixpoint
from lo_lsp.syntax.printer import multiset_text, variable_name
from lo_lsp.syntax.source import Diagnostic

MOST_COPIES_WRITTEN_OUT = 64


@dataclass(frozen=True, slots=True)
class GoalResult:
    goal: str
    kind: Literal["goal", "prove"]
    verdict: str
    """`provable`, `unprovable` or `unknown`."""
    line: int
    label: str | None
    steps: int | None
    """The length of the proof, if there is one."""
    reason: str | None
    """Why the verdict is `unknown`."""


@dataclass(frozen=True, slots=True)
class Problem:
    """A diagnostic. Lines and columns count from 1, in code points, and the end is exclusive."""

    code: str
    severity: str
    line: int
    column: int
    end_line: int
    end_column: int
    message: str


@dataclass(frozen=True, slots=True)
class FixpointResult:
    facts: tuple[str, ...]
    steps: int
    complete: bool
    reason: str | None
    """Why it is not complete."""


def goal_results(analysis: Analysis) -> tuple[GoalResult, ...]:
    assert analysis.report is not None
    results = []
    for subject, outcome in zip(analysis.subjects, analysis.report.outcomes, strict=False):
        origin, derivation = analysis.origin(subject), analysis.derivation(subject)
        results.append(
            GoalResult(
                goal=analysis.goal_text(subject.index),
                kind=analysis.spec.program.queries[subject.index].kind,
                verdict=outcome.verdict.value,
                line=analysis.lines.place_of(origin.span.start)[0],
                label=origin.label,
                steps=derivation.length if derivation else None,
                reason=outcome.gave_up.message if outcome.gave_up else None,
            )
        )
    return tuple(results)


def problem(diagnostic: Diagnostic, lines: LineIndex) -> Problem:
    start, end = map(lines.place_of, diagnostic.span)
    return Problem(diagnostic.code, diagnostic.severity.value, *start, *end, diagnostic.message)


def fixpoint_result(fixpoint: Fixpoint) -> FixpointResult:
    facts = [
        multiset_text(
            fact.atoms,
            variable_name,
            expand=all(count <= MOST_COPIES_WRITTEN_OUT for _, count in fact.atoms),
        )
        for fact in fixpoint.facts
    ]
    reason = fixpoint.gave_up.message if fixpoint.gave_up else None
    return FixpointResult(tuple(facts), fixpoint.steps, fixpoint.complete, reason)
