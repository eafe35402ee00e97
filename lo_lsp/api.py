"""The Python API: parse, check, fixpoint. See docs/python.md."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TypeVar

from lo_lsp.ide.batch import check_document
from lo_lsp.ide.derivation import Derivation
from lo_lsp.ide.export.plain import Trace as Trace
from lo_lsp.ide.export.plain import TraceStep as TraceStep
from lo_lsp.ide.export.plain import plain_trace
from lo_lsp.ide.line_index import LineIndex
from lo_lsp.ide.summary import (
    FixpointResult,
    GoalResult,
    Problem,
    fixpoint_result,
    goal_results,
    goal_subjects,
    problem,
)
from lo_lsp.ide.verdicts import reported_run
from lo_lsp.semantics.budget import Budget, Meter
from lo_lsp.semantics.fixpoint.levels import NoFixpoint as NoFixpoint
from lo_lsp.semantics.fixpoint.levels import fixpoint as evaluate
from lo_lsp.syntax.document import Document

_DEFAULT = Budget()
_Result = TypeVar("_Result", GoalResult, Problem)


class ParseError(ValueError):
    """The text is no spec. `problems` has every error, with its place."""

    def __init__(self, problems: tuple[Problem, ...]) -> None:
        super().__init__(problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(f"{each.line}:{each.column}: {each.message}" for each in self.problems)


class Spec:
    """A spec without errors, as `parse` gives it."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._document = Document.parse(text)
        if self._document.spec is None:
            lines = LineIndex(text)
            raise ParseError(tuple(problem(error, lines) for error in self._document.errors))
        self._spec = self._document.spec


@dataclass(frozen=True, slots=True)
class CheckResult:
    goals: tuple[GoalResult, ...]
    diagnostics: tuple[Problem, ...]
    passed: bool
    """Whether no check failed and no verdict is unknown."""


def parse(text: str) -> Spec:
    """Raises ParseError."""
    return Spec(text)


def check(
    spec: Spec | str, *, timeout: float = _DEFAULT.seconds, memory: int = _DEFAULT.megabytes
) -> CheckResult:
    """What `lo-lsp check` finds, within so many seconds and megabytes."""
    spec = parse(spec) if isinstance(spec, str) else spec
    analysis, found = check_document(spec._document, spec._spec, _meter(timeout, memory))
    passed = not (analysis.failures or analysis.unknowns)

    def traced(result: _Result, run: Derivation | None) -> _Result:
        return replace(result, trace=plain_trace(analysis, run)) if run else result

    runs = map(analysis.derivation, goal_subjects(analysis))
    goals = tuple(map(traced, goal_results(analysis), runs))
    problems = (traced(problem(d, analysis.lines), reported_run(analysis, d)) for d in found)
    return CheckResult(goals, tuple(problems), passed)


def fixpoint(
    spec: Spec | str, *, timeout: float = _DEFAULT.seconds, memory: int = _DEFAULT.megabytes
) -> FixpointResult:
    """The paper's fixpoint. Raises NoFixpoint for a spec with `one`, `when`, `each` or `?`."""
    spec = parse(spec) if isinstance(spec, str) else spec
    return fixpoint_result(evaluate(spec._spec.program, _meter(timeout, memory)))


def _meter(timeout: float, memory: int) -> Meter:
    if not (timeout > 0 and memory > 0):
        raise ValueError("timeout and memory must be more than 0")
    return Meter(Budget(timeout, memory))
