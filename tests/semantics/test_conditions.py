import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lo_lsp.semantics.evidence import Claim, Proof
from lo_lsp.semantics.kernel import Rejected, verify
from lo_lsp.semantics.report import Reach, Verdict
from tests.semantics.naive import Naive
from tests.semantics.random_conditions import counter_specs, neighbours, specs
from tests.semantics.searches import first
from tests.specs import checked, program_of


def assert_agrees(text, effort=12_000):
    program = program_of(text)
    report, naive = checked(program, effort), Naive(program)
    proved, applied = naive.judge(program.queries[0])
    verdict = report.outcomes[0].verdict
    if proved:
        assert verdict is not Verdict.UNPROVABLE
    elif naive.is_whole:
        assert verdict is not Verdict.PROVABLE
    for index, status in report.statuses.items():
        if index in applied:
            assert status.reach is not Reach.UNREACHABLE
        elif naive.is_whole:
            assert status.reach is not Reach.REACHABLE
    if naive.is_whole:
        assert (
            verdict is not Verdict.UNKNOWN or checked(program, 500_000).outcomes[0].gave_up is None
        )
    return report


@pytest.mark.parametrize("search", ["as shipped", "conditional", "finite, late"])
@settings(max_examples=80)
@given(text=specs())
def test_verdicts_agree_with_a_naive_reference(search, text):
    with first(search):
        assert_agrees(text)


@settings(max_examples=40)
@given(counter_specs())
def test_counters_agree_with_a_naive_reference(text):
    with first("conditional"), first("ordered"):
        assert_agrees(text)


@settings(max_examples=60)
@given(specs())
def test_no_step_of_a_run_can_be_dropped(text):
    program = program_of(text)
    proof = checked(program, 10_000).outcomes[0].proof
    for index in range(len(proof.steps) if proof else 0):
        shorter = Proof(proof.steps[:index] + proof.steps[index + 1 :], proof.values)
        with pytest.raises(Rejected):
            verify(program, Claim(0, None, shorter))


def assert_accepted_only_where_true(text, random):
    """Evidence for one spec is offered for others that have one statement changed."""
    with first("conditional"), first("ordered"):
        report = checked(program_of(text), 12_000)
    refutations = report.outcomes[0].refutations
    for other in neighbours(text, random) if refutations else ():
        program = program_of(other)
        try:
            verify(program, Claim(0, None, refutations))
        except Rejected:
            continue
        assert not Naive(program).judge(program.queries[0])[0], other


@settings(max_examples=40)
@given(specs() | counter_specs(), st.randoms(use_true_random=True))
def test_the_kernel_accepts_no_refutation_of_a_spec_with_a_run(text, random):
    assert_accepted_only_where_true(text, random)
