from __future__ import annotations

import sys
from argparse import Namespace
from dataclasses import replace
from os.path import realpath
from typing import TYPE_CHECKING, Any

from lo_lsp.cli.checked import Checked, checked
from lo_lsp.cli.inputs import expanded, load, write
from lo_lsp.cli.progress import metered
from lo_lsp.cli.status import Status, worst
from lo_lsp.cli.terminal import Terminal, refuse
from lo_lsp.ide.workflow import expecting_to_finish

if TYPE_CHECKING:
    from lo_lsp.semantics.advice import Topics


def run(options: Namespace) -> Status:
    paths = list(expanded(options.paths, (".lo", ".spec")))
    if options.certificate and len(paths) != 1:
        return refuse("--certificate takes exactly one spec.")
    if options.certificate and realpath(options.certificate) == realpath(paths[0]):
        return refuse("The certificate would overwrite the spec. Give it another name.")
    if not paths:
        Terminal(sys.stderr).line("lo-lsp: There is no spec to check in the folder.")
    topics: Topics = ("dead rules", "fixes") if options.format == "text" else ("dead rules",)
    statuses: list[Status] = []
    entries: list[Any] = []
    for path in paths:
        with metered(path, options) as meter:
            source = load(path)
            if options.must_finish and source.spec is not None:
                source = replace(source, spec=expecting_to_finish(source.spec))
            result = checked(source, meter, topics, options.allow)
        statuses.append(result.status)
        entries += _report(result, options.format)
        if options.certificate:
            statuses.append(_save_certificate(result, options.certificate))
    if options.format != "text":
        _print_entries(entries, options.format)
    return worst(statuses)


def _report(result: Checked, form: str) -> list[Any]:
    """Text is printed at once. The other forms give entries for the end."""
    if form == "json":
        from lo_lsp.cli.reports.json import file_data

        return [file_data(result)]
    if form == "sarif":
        from lo_lsp.cli.reports.sarif import sarif_results

        return sarif_results(result)
    from lo_lsp.cli.reports.text import print_text

    print_text(result, Terminal(sys.stdout))
    sys.stdout.flush()
    return []


def _print_entries(entries: list[Any], form: str) -> None:
    from lo_lsp.cli.reports.json import print_json

    if form == "json":
        print_json({"files": entries})
    else:
        from lo_lsp.cli.reports.sarif import sarif_log

        print_json(sarif_log(entries))


def _save_certificate(result: Checked, path: str) -> Status:
    from lo_lsp.formats.certificate import dump_certificate

    if result.analysis is None or result.analysis.report is None:
        return Status.PASSED
    return write(path, dump_certificate(result.analysis.report.claims).encode())
