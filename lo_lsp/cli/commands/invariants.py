from __future__ import annotations

import sys
from argparse import Namespace
from dataclasses import replace

from lo_lsp.cli.arguments import budget_of
from lo_lsp.cli.inputs import complain, load
from lo_lsp.cli.progress import metered
from lo_lsp.cli.reports.json import print_json
from lo_lsp.cli.status import Status
from lo_lsp.cli.terminal import Terminal
from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.batch import advised
from lo_lsp.ide.fixes.invariants import Offer, invariant_text, offers
from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.verdicts.program import check

CHECKING_SHARE = 0.4


def run(options: Namespace) -> Status:
    source = load(options.file)
    if source.spec is None:
        return complain(source)
    # Invariants matter most where the verdict is `unknown`, so the check must leave time.
    budget = budget_of(options)
    with metered(options.file, options) as meter:
        checking = Meter(replace(budget, seconds=budget.seconds * CHECKING_SHARE))
        report = check(source.spec.program, checking)
        analysis = advised(source.spec, report, meter, ("invariants",))
        ran_out = not meter.seconds_left
    found = list(offers(analysis))
    if options.format == "json":
        print_json({"invariants": [_data(analysis, offer) for offer in found]})
    else:
        text = "\n\n".join("\n".join([f"% {offer.title}", *offer.lines]) for offer in found)
        Terminal(sys.stdout).line(
            text or f"% No invariant to offer: {_why_none(analysis, ran_out)}."
        )
    return Status.UNKNOWN if ran_out and not found else Status.PASSED


def _data(analysis: Analysis, offer: Offer) -> dict[str, object]:
    return {
        "title": offer.title,
        "heads": [invariant_text(analysis, each) for each in offer.strengthening.invariants],
        "facts_before": offer.strengthening.facts_before,
        "facts_after": offer.strengthening.facts_after,
        "settles": offer.strengthening.settles,
        "text": "\n".join(offer.lines),
    }


def _why_none(analysis: Analysis, ran_out: bool) -> str:
    goals = [subject for subject in analysis.subjects if subject.kind == "goal"]
    if not goals:
        return "the file has no goal"
    if any(goal.failed for goal in goals):
        return "the spec is unsafe, so repair it first"
    return (
        "the time budget ran out" if ran_out else "none was found that adds to what the file says"
    )
