"""Everything that is reported on a `.lo` file, in the editor and on the command line alike."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import replace

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.lints import lint, unsilenced
from lo_lsp.ide.verdicts import dead_rule_diagnostics, verdict_diagnostics
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.source import Diagnostic


def lint_diagnostics(document: Document, disabled: Collection[str] = ()) -> list[Diagnostic]:
    return unsilenced(document, lint(document), disabled)


def result_diagnostics(
    document: Document, analysis: Analysis, disabled: Collection[str] = ()
) -> list[Diagnostic]:
    """Those that come from the engine, with their fixes, whose code is loaded on need."""
    advice = list(dead_rule_diagnostics(analysis))
    if analysis.advice.invariants:
        from lo_lsp.ide.fixes.invariants import invariants_hint

        advice += filter(None, [invariants_hint(document, analysis)])
    return unsilenced(document, [*_with_fixes(document, analysis), *advice], disabled)


def _with_fixes(document: Document, analysis: Analysis) -> Iterator[Diagnostic]:
    for subject, diagnostic in verdict_diagnostics(analysis):
        if subject.failed and subject.kind in ("invariant", "property"):
            from lo_lsp.ide.fixes.false_invariant import false_invariant_fixes
            from lo_lsp.ide.fixes.repairs import repair_fixes

            fixes = false_invariant_fixes if subject.kind == "invariant" else repair_fixes
            diagnostic = replace(diagnostic, fixes=tuple(fixes(document, analysis, subject.index)))
        yield diagnostic
