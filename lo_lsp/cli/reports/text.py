"""For people."""

from __future__ import annotations

from lo_lsp.cli.checked import Checked
from lo_lsp.cli.terminal import BOLD, GREEN, RED, YELLOW, Terminal
from lo_lsp.ide.export.text import derivation_text
from lo_lsp.ide.lenses import title
from lo_lsp.ide.reasons import reasons

MOST_REASONS = 3


def print_text(result: Checked, terminal: Terminal) -> None:
    analysis, path, lines = result.analysis, result.source.path, result.lines
    for diagnostic in result.diagnostics:
        derivation = result.derivation(diagnostic)
        trace = (
            derivation_text(analysis, derivation, folded=True) if analysis and derivation else ""
        )
        terminal.diagnostic(path, lines, diagnostic, trace)
    if analysis is None:
        return
    for subject in analysis.subjects:
        if subject.kind != "property":
            colour = RED if subject.failed else YELLOW if subject.gave_up else GREEN
            terminal.line((f"{path}: ", BOLD), (title(analysis, subject), colour))
        if subject.kind == "goal":
            for reason in reasons(analysis, subject)[:MOST_REASONS]:
                terminal.line(f"  {reason}")
