import pytest

from lo_lsp.semantics.fixpoint.levels import fixpoint
from lo_lsp.semantics.kernel import verify
from lo_lsp.semantics.report import Reach
from tests.semantics.reference import expanded, same_facts
from tests.specs import expectations, meter, program_of, report_of, text_of

EXPECTED = expectations("conformance") | expectations("specs")


@pytest.mark.parametrize("name", EXPECTED)
def test_verdicts_and_their_evidence(name):
    report = report_of(text_of(name))
    assert [outcome.verdict for outcome in report.outcomes] == EXPECTED[name]["verdicts"]
    assert sum(claim.target is None for claim in report.claims) == len(report.outcomes)
    for claim in report.claims:
        verify(program_of(text_of(name)), claim)


@pytest.mark.parametrize("name", [name for name in EXPECTED if "fixpoint" in EXPECTED[name]])
def test_fixpoint_and_steps(name):
    result = fixpoint(program_of(text_of(name)), meter())
    stated = program_of("".join(f"{fact} o- top.\n" for fact in EXPECTED[name]["fixpoint"]))
    facts = [expanded(fact.atoms) for fact in result.facts]
    assert same_facts(facts, [expanded(clause.head) for clause in stated.clauses])
    assert (result.steps, result.complete) == (EXPECTED[name]["steps"], True)


@pytest.mark.parametrize(
    ("name", "facts", "steps"),
    [("lock_fixed", 12, 7), ("lock_one_invariant", 6, 4), ("lock_two_invariants", 3, 1)],
)
def test_the_papers_figures(name, facts, steps):
    result = fixpoint(program_of(text_of(name)), meter())
    assert (len(result.facts), result.steps) == (facts, steps)


def test_init_is_in_the_flawed_locks_fixpoint():
    result = fixpoint(program_of(text_of("lock_flawed")), meter())
    assert ((("init",), 1),) in [fact.atoms for fact in result.facts]


@pytest.mark.parametrize(
    ("name", "steps"), [("lock_flawed", 8), ("semaphore_12_full", 37), ("pipeline_20_leak", 44)]
)
def test_traces_are_shortest(name, steps):
    assert len(report_of(text_of(name)).outcomes[0].proof.steps) == steps + 1


def test_a_false_invariant_has_its_own_trace_and_leaves_the_goal_alone():
    report = report_of(text_of("wrong_invariant"))
    assert [status.reach for status in report.statuses.values()] == [
        Reach.UNREACHABLE,
        Reach.REACHABLE,
    ]
    assert len(report.statuses[5].proof.steps) == 3
