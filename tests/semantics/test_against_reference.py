import pytest
from hypothesis import given, settings

from lo_lsp.semantics.fixpoint.levels import fixpoint
from lo_lsp.semantics.logic.formulas import Program
from lo_lsp.semantics.logic.rules import is_target
from lo_lsp.semantics.report import Reach, Verdict
from tests.semantics.random_programs import specs
from tests.semantics.reference import Evaluation, brute_force, expanded, same_facts
from tests.semantics.searches import SEARCHES, first
from tests.specs import checked, meter, program_of


def assert_same_fixpoint(text):
    program = program_of(text)
    reference = Evaluation(program.clauses)
    if reference.run():
        result = fixpoint(program, meter())
        assert same_facts([expanded(fact.atoms) for fact in result.facts], reference.facts)
        assert (result.steps, result.complete) == (reference.steps, True)


def assert_same_verdicts(text):
    program = program_of(text)
    reference = Evaluation([clause for clause in program.clauses if not clause.is_invariant])
    is_complete = reference.run()
    report = checked(program, 2_000_000 if is_complete else 5_000)
    for query, outcome in zip(program.queries, report.outcomes, strict=True):
        if reference.proves(query.goal):
            assert outcome.verdict is not Verdict.UNPROVABLE
            assert outcome.verdict is Verdict.PROVABLE or not is_complete
        elif is_complete:
            assert outcome.verdict is Verdict.UNPROVABLE


def assert_same_statuses(text):
    program = program_of(text)
    report = checked(program)
    rules = [clause for clause in program.clauses if not is_target(clause)]
    for index, status in report.statuses.items():
        reference = Evaluation([*rules, program.clauses[index]])
        if reference.run() and status.reach in (Reach.REACHABLE, Reach.UNREACHABLE):
            if report.outcomes[0].proof and not report.outcomes[0].proof.steps:
                continue  # The goal is `top` itself, and has no state.
            assert reference.proves(program.queries[0].goal) == (status.reach is Reach.REACHABLE)


def assert_same_as_brute_force(text):
    program = program_of(text)
    report = checked(Program(program.clauses, program.queries[:1]), 20_000)
    expected, (outcome,) = brute_force(program.clauses, program.queries[0].goal, 4), report.outcomes
    if expected is not None:
        assert outcome.verdict is (Verdict.PROVABLE if expected else Verdict.UNPROVABLE)


@settings(max_examples=150)
@given(specs(invariants=True))
def test_the_fixpoint_is_the_papers(text):
    assert_same_fixpoint(text)


@pytest.mark.parametrize("search", SEARCHES)
@settings(max_examples=60)
@given(text=specs(invariants=True))
def test_the_directed_search_agrees_with_the_literal_fixpoint(search, text):
    with first(search):
        assert_same_verdicts(text)


@settings(max_examples=60)
@given(specs(invariants=True, branching=False))
def test_each_property_and_invariant_has_its_own_status(text):
    assert_same_statuses(text)


@settings(max_examples=100)
@given(specs(functions=False, exact=True))
def test_one_agrees_with_brute_force(text):
    assert_same_as_brute_force(text)
