"""The outcome of a check with lines and columns: what JSON shows and the Python API returns."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Literal

from lo_lsp.ide.analysis import Analysis, Subject
from lo_lsp.ide.line_index import LineIndex
from lo_lsp.ide.unknown import brief
from lo_lsp.semantics.report import Fixpoint
from lo_lsp.syntax.printer import multiset_text, variable_name
from lo_lsp.syntax.source import Diagnostic

if TYPE_CHECKING:
    from lo_lsp.ide.export.plain import Trace

MOST_COPIES_WRITTEN_OUT = 64

_VERDICTS = {"proved": "provable", "refuted": "unprovable", "unknown": "unknown"}


@dataclass(frozen=True, slots=True)
class GoalResult:
    goal: str
    kind: Literal["goal", "prove", "reachable"]
    verdict: str
    """`provable`, `unprovable` or `unknown`."""
    line: int
    label: str | None
    steps: int | None
    """The length of the proof, if there is one."""
    reason: str | None
    """Why the verdict is `unknown`."""
    trace: Trace | None = field(default=None, compare=False, repr=False)
    """The proof, if there is one."""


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
    trace: Trace | None = field(default=None, compare=False, repr=False)
    """The run that breaks a property or an invariant."""


@dataclass(frozen=True, slots=True)
class FixpointResult:
    facts: tuple[str, ...]
    steps: int
    complete: bool
    reason: str | None
    """Why it is not complete."""


def json_data(result: GoalResult | Problem) -> dict[str, object]:
    """A trace may be very long, and has a command of its own."""
    return {key.name: getattr(result, key.name) for key in fields(result) if key.name != "trace"}


def goal_subjects(analysis: Analysis) -> list[Subject]:
    """The `goal`, `prove` and `reachable` statements as written, after an implicit goal."""
    asked = [each for each in analysis.subjects if each.is_query or each.kind == "reachable"]
    return sorted(asked, key=lambda each: (not analysis.origin(each).implicit, analysis.span(each)))


def goal_results(analysis: Analysis) -> tuple[GoalResult, ...]:
    return tuple(_goal_result(analysis, subject) for subject in goal_subjects(analysis))


def _goal_result(analysis: Analysis, subject: Subject) -> GoalResult:
    assert subject.kind != "property"
    assert subject.kind != "invariant"
    origin = analysis.origin(subject)
    return GoalResult(
        goal=(analysis.goal_text if subject.is_query else analysis.state_text)(subject.index),
        kind=subject.kind,
        verdict=_VERDICTS[subject.state],
        line=analysis.lines.place_of(origin.span.start)[0],
        label=origin.label,
        steps=analysis.length(subject) if subject.proof else None,
        reason=brief(analysis, subject) if subject.gave_up else None,
    )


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
