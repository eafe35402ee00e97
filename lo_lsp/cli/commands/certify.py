from __future__ import annotations

import sys
from argparse import Namespace

from lo_lsp.cli.inputs import complain, load, read, refused
from lo_lsp.cli.progress import metered
from lo_lsp.cli.status import Status, worst
from lo_lsp.cli.terminal import GREEN, RED, YELLOW, Terminal
from lo_lsp.formats.certificate import load_certificate
from lo_lsp.formats.errors import FormatError
from lo_lsp.formats.text import decode
from lo_lsp.ide.analysis import Analysis
from lo_lsp.semantics.budget import OutOfBudget
from lo_lsp.semantics.evidence import Claim, Proof
from lo_lsp.semantics.kernel import Kernel, Rejected

_COLOURS = {Status.PASSED: GREEN, Status.FAILED: RED, Status.UNKNOWN: YELLOW}


def run(options: Namespace) -> Status:
    """The status says whether the evidence holds, not whether the spec is safe."""
    source = load(options.file)
    if source.spec is None:
        return complain(source)
    try:
        claims = load_certificate(decode(read(options.certificate)).text)
    except FormatError as refusal:
        return complain(refused(options.certificate, refusal))
    analysis = Analysis(source.spec)
    names = {(s.is_query, s.index): analysis.subject_phrase(s) for s in analysis.subjects}
    with metered(options.file, options) as meter:
        kernel = Kernel(source.spec.program, meter.tick)
        findings = [(_name(claim, names), *_finding(kernel, claim)) for claim in claims]
    claimed = {(claim.query, claim.target) for claim in claims}
    goals = [subject.index for subject in analysis.subjects if subject.kind == "goal"]
    for subject in analysis.subjects:
        needed = (
            [(subject.index, None)] if subject.is_query else [(n, subject.index) for n in goals]
        )
        if subject.kind != "property" and not claimed.issuperset(needed):
            missing = "the certificate has no evidence for it"
            findings.append((analysis.subject_phrase(subject), Status.UNKNOWN, missing))
    terminal = Terminal(sys.stdout)
    for name, status, text in findings:
        terminal.line(f"{name}: ", (text, _COLOURS[status]))
    return worst(status for _, status, _ in findings)


def _name(claim: Claim, names: dict[tuple[bool, int], str]) -> str:
    goal = names.get((True, claim.query), f"goal {claim.query + 1}")
    if claim.target is None:
        return goal
    return f"{names.get((False, claim.target), f'clause {claim.target + 1}')} from {goal}"


def _finding(kernel: Kernel, claim: Claim) -> tuple[Status, str]:
    try:
        kernel.verify(claim)
    except Rejected as reason:
        return Status.FAILED, f"rejected: {reason}"
    except OutOfBudget as stop:
        return Status.UNKNOWN, f"not checked: {stop}"
    verdict = "provable" if claim.target is None else "reachable"
    return (
        Status.PASSED,
        f"accepted: {'' if isinstance(claim.evidence, Proof) else 'not '}{verdict}",
    )
