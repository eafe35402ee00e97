"""One input with its verdicts, as the reports need it."""

from __future__ import annotations

from collections.abc import Collection
from typing import TYPE_CHECKING, NamedTuple

from lo_lsp.cli.inputs import Input
from lo_lsp.cli.status import Status
from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.line_index import LineIndex
from lo_lsp.ide.verdicts import reported_run, verdict_diagnostics
from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.verdicts.program import check
from lo_lsp.syntax.source import Diagnostic, Severity

if TYPE_CHECKING:
    from lo_lsp.ide.derivation import Derivation
    from lo_lsp.semantics.advice import Topics

_NO_PROPERTY = (
    "The net has no final marking or other property, so nothing was checked. "
    "`lo-lsp convert` prints it as a spec, to which you can add one."
)


class Checked(NamedTuple):
    source: Input
    analysis: Analysis | None
    diagnostics: list[Diagnostic]

    @property
    def lines(self) -> LineIndex:
        return self.analysis.lines if self.analysis else LineIndex(self.source.text)

    def derivation(self, diagnostic: Diagnostic) -> Derivation | None:
        """The run that an error reports."""
        return reported_run(self.analysis, diagnostic) if self.analysis else None

    @property
    def status(self) -> Status:
        if self.analysis is None:
            return Status.BAD_INPUT if self.source.is_bad else Status.PASSED
        if self.analysis.failures:
            return Status.FAILED
        return Status.UNKNOWN if self.analysis.unknowns else Status.PASSED


def checked(
    source: Input, meter: Meter, topics: Topics = (), allowed: Collection[str] = ()
) -> Checked:
    """Lints and advice are for `.lo` files: a net was not written in this language."""
    if source.spec is None:
        return Checked(source, None, list(source.errors))
    if source.document is None:
        analysis = Analysis(source.spec, check(source.spec.program, meter))
        return Checked(source, analysis, _net_diagnostics(source, analysis, allowed))
    from lo_lsp.ide.batch import check_document

    return Checked(source, *check_document(source.document, source.spec, meter, topics, allowed))


def _net_diagnostics(net: Input, analysis: Analysis, allowed: Collection[str]) -> list[Diagnostic]:
    warnings = list(net.errors)
    if not analysis.properties:
        span = analysis.spec.queries[0].span
        warnings.append(Diagnostic("no-property", Severity.WARNING, span, _NO_PROPERTY))
    verdicts = (diagnostic for _, diagnostic in verdict_diagnostics(analysis))
    return [*(warning for warning in warnings if warning.code not in allowed), *verdicts]
