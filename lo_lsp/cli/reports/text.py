"""For people."""

from __future__ import annotations

from lo_lsp.cli.checked import Checked
from lo_lsp.cli.terminal import BOLD, GREEN, RED, YELLOW, Terminal
from lo_lsp.ide.analysis import Analysis, Subject
from lo_lsp.ide.lenses import title
from lo_lsp.ide.reasons import reasons
from lo_lsp.ide.reasons.lack import lack_phrase
from lo_lsp.syntax.source import Diagnostic

MOST_REASONS = 3


def print_text(result: Checked, terminal: Terminal) -> None:
    analysis, path, lines = result.analysis, result.source.path, result.lines
    for diagnostic in result.diagnostics:
        terminal.diagnostic(path, lines, diagnostic, _trace(result, diagnostic))
    if analysis is None:
        return
    for subject in analysis.subjects:
        if subject.kind == "property":
            continue
        terminal.line((f"{path}: ", BOLD), (title(analysis, subject), _colour(analysis, subject)))
        # A reason for a doubtful verdict would only lend it weight.
        if subject.kind == "goal" and not lack_phrase(analysis, subject):
            for reason in reasons(analysis, subject)[:MOST_REASONS]:
                terminal.line(f"  {reason}")


def _trace(result: Checked, diagnostic: Diagnostic) -> str:
    derivation = result.derivation(diagnostic)
    if result.analysis is None or derivation is None:
        return ""
    from lo_lsp.ide.export.text import derivation_text

    return derivation_text(result.analysis, derivation, folded=True)


def _colour(analysis: Analysis, subject: Subject) -> str:
    if subject.failed:
        return RED
    is_idle = subject.kind == "goal" and (analysis.is_workflow or not analysis.properties)
    return YELLOW if subject.gave_up or is_idle or lack_phrase(analysis, subject) else GREEN
