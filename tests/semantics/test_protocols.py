"""Whole protocols get their verdicts, with evidence that survives being saved."""

import pytest

from lo_lsp.formats.certificate import dump_certificate, load_certificate
from lo_lsp.semantics.kernel import verify
from lo_lsp.semantics.report import Reach, Verdict
from tests.specs import DATA, checked, expectations, program_of

FOLDERS = [
    "classics",
    "conformance/conditions",
    "protocols/terms",
    "protocols/distributed",
    "protocols/conditions",
]
EXPECTED = {f"{f}/{name}": answer for f in FOLDERS for name, answer in expectations(f).items()}
UNDECIDED = {
    f"protocols/distributed/{name}"
    for name in ("paxos_three_ballots", "refcount", "treiber_tagged", "two_phase_commit_any")
}
AS_A_VERDICT = {Reach.REACHABLE: Verdict.PROVABLE, Reach.UNREACHABLE: Verdict.UNPROVABLE}


def verdicts(program, report):
    """In these files every `reachable` comes last."""
    asked = [s for n, s in report.statuses.items() if program.clauses[n].kind == "reachable"]
    return [each.verdict for each in report.outcomes] + [AS_A_VERDICT.get(s.reach) for s in asked]


def program_in(name):
    return program_of((DATA / f"{name}.lo").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", sorted(EXPECTED.keys() - UNDECIDED))
def test_verdicts_and_their_certificate(name):
    program = program_in(name)
    report = checked(program, 3_000_000)
    assert verdicts(program, report) == EXPECTED[name]["verdicts"]
    saved = load_certificate(dump_certificate(report.claims))
    assert saved == report.claims
    for claim in saved if "conformance" in name else ():
        verify(program, claim)


@pytest.mark.parametrize("name", sorted(UNDECIDED))
def test_an_undecided_goal_starves_no_honest_run(name):
    program = program_in(name)
    assert verdicts(program, checked(program, 300_000))[1] is Verdict.PROVABLE


@pytest.mark.parametrize(
    ("name", "most"),
    [("terms/nspk", 17), ("conditions/nspk_agreement", 13), ("conditions/bakery_flawed", 9)],
)
def test_traces_stay_short(name, most):
    report = checked(program_in(f"protocols/{name}"), 300_000)
    assert len(report.outcomes[0].proof.steps) <= most
