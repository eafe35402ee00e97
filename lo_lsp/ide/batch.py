"""A `.lo` file checked from start to end, as the command line and the Python API do."""

from __future__ import annotations

from collections import deque
from collections.abc import Collection

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.diagnostics import lint_diagnostics, result_diagnostics
from lo_lsp.ide.lints.environment import environment_clauses
from lo_lsp.semantics.advice import Topics, advise
from lo_lsp.semantics.advice.offers import Advice
from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.report import Report
from lo_lsp.semantics.verdicts.program import check
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.source import Diagnostic, Severity
from lo_lsp.syntax.spec import Spec

QUICK_EFFORT = 25_000
"""The verdict is printed after the advice, so only what comes quickly is looked for."""


def analysed(
    spec: Spec, meter: Meter, topics: Topics, repair_effort: int = QUICK_EFFORT
) -> Analysis:
    return advised(spec, check(spec.program, meter), meter, topics, repair_effort)


def advised(
    spec: Spec, report: Report, meter: Meter, topics: Topics, effort: int = QUICK_EFFORT
) -> Analysis:
    advice = advise(spec.program, report, meter, topics, effort, environment_clauses(spec))
    latest = deque(advice, maxlen=1)
    return Analysis(spec, report, latest[0] if latest else Advice())


def check_document(
    document: Document,
    spec: Spec,
    meter: Meter,
    topics: Topics = ("dead rules",),
    disabled: Collection[str] = (),
) -> tuple[Analysis, list[Diagnostic]]:
    analysis = analysed(spec, meter, topics)
    found = lint_diagnostics(document, disabled) + result_diagnostics(document, analysis, disabled)
    # A hint is only a place to offer a quick-fix, which takes an editor.
    found = [each for each in found if each.severity is not Severity.HINT]
    return analysis, sorted(found, key=lambda diagnostic: diagnostic.span)
