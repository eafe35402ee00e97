from __future__ import annotations

import sys
from argparse import Namespace
from dataclasses import asdict, replace

from lo_lsp.cli.inputs import complain, load
from lo_lsp.cli.progress import metered
from lo_lsp.cli.reports.json import print_json
from lo_lsp.cli.status import Status
from lo_lsp.cli.terminal import Terminal
from lo_lsp.ide.summary import fixpoint_result
from lo_lsp.ide.wording import counted, sentence
from lo_lsp.semantics.fixpoint.levels import NoFixpoint, fixpoint
from lo_lsp.syntax.source import Diagnostic, Severity


def run(options: Namespace) -> Status:
    source = load(options.file)
    if source.spec is None:
        return complain(source)
    try:
        with metered(options.file, options) as meter:
            result = fixpoint_result(fixpoint(source.spec.program, meter))
    except NoFixpoint as refusal:
        message = f"{sentence(str(refusal))} Use `lo-lsp check` for its verdicts."
        span = source.spec.clauses[refusal.clause].span
        error = Diagnostic("no-fixpoint", Severity.ERROR, span, message)
        return complain(replace(source, errors=(error,)))
    if options.format == "json":
        print_json(asdict(result))
    else:
        terminal = Terminal(sys.stdout)
        for fact in result.facts:
            terminal.line(fact)
        size = f"{counted(len(result.facts), 'fact')} in {counted(result.steps, 'step')}"
        terminal.line(
            f"% {size}" if result.complete else f"% not complete: {size}, then {result.reason}"
        )
    return Status.PASSED if result.complete else Status.UNKNOWN
