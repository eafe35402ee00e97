from __future__ import annotations

import sys
from argparse import Namespace

from lo_lsp.cli.inputs import complain, load
from lo_lsp.cli.progress import metered
from lo_lsp.cli.status import Status
from lo_lsp.cli.terminal import Terminal, refuse
from lo_lsp.ide.analysis import Analysis, Subject
from lo_lsp.ide.export import TooLargeToExport, export
from lo_lsp.ide.lenses import title
from lo_lsp.semantics.verdicts.program import check


def run(options: Namespace) -> Status:
    source = load(options.file)
    if source.spec is None:
        return complain(source)
    with metered(options.file, options) as meter:
        analysis = Analysis(source.spec, check(source.spec.program, meter))
    subjects = [s for s in analysis.subjects if options.of in (None, *_names(analysis, s))]
    if not subjects:
        where = f" with the label or line {options.of}" if options.of else ""
        return refuse(f"There is no goal, property or invariant{where}.")
    subject = min(subjects, key=lambda each: (each.proof is None, not each.failed))
    if (derivation := analysis.derivation(subject)) is None:
        Terminal(sys.stderr).line(f"lo-lsp: There is no trace: {title(analysis, subject)}.")
        return Status.UNKNOWN if subject.gave_up else Status.FAILED
    try:
        sys.stdout.write(export(analysis, derivation, options.format))
    except TooLargeToExport as reason:
        return refuse(str(reason))
    return Status.PASSED


def _names(analysis: Analysis, subject: Subject) -> tuple[str | None, str]:
    origin = analysis.origin(subject)
    return origin.label, str(analysis.lines.place_of(origin.span.start)[0])
