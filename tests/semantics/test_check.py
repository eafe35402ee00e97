import pytest
from hypothesis import given, settings

from lo_lsp.semantics.budget import Budget, Meter
from lo_lsp.semantics.evidence import Claim, Proof
from lo_lsp.semantics.fixpoint.levels import fixpoint
from lo_lsp.semantics.fixpoint.termination import termination
from lo_lsp.semantics.kernel import Rejected, verify
from lo_lsp.semantics.report import Reach
from lo_lsp.semantics.search.table import SEARCHES
from lo_lsp.semantics.verdicts.program import check
from tests.semantics.random_programs import specs
from tests.specs import (
    ENDLESS,
    FIXED_LOCK,
    FLAWED_LOCK,
    checked,
    meter,
    program_of,
    report_of,
    verdicts_of,
)


def reaches(report):
    return [status.reach for status in report.statuses.values()]


def test_two_broken_properties_are_both_found():
    report = report_of("s o- a. s o- b. a o- top. b o- top. a | b o- top. goal s.")
    assert reaches(report) == [Reach.REACHABLE, Reach.REACHABLE, Reach.UNREACHABLE]


def test_with_branches_the_proofs_properties_are_marked():
    report = report_of("s o- a & b. a o- top. b o- top. c o- top. goal s.")
    assert reaches(report) == [Reach.REACHABLE, Reach.REACHABLE, Reach.UNMARKED]


def test_an_invariant_must_hold_in_every_branch():
    report = report_of("s o- a & b. invariant b o- top. invariant a | b o- top. goal s.")
    assert reaches(report) == [Reach.REACHABLE, Reach.UNREACHABLE]
    assert report.outcomes[0].verdict == "unprovable"


def test_an_endless_search_hides_no_other_result():
    text = ENDLESS + "tip(X) | chain(Y, X) o- top. prove reach(a, a)."
    report = checked(program_of(text), 150_000)
    assert [outcome.verdict for outcome in report.outcomes] == ["provable", "provable"]
    assert reaches(report) == [Reach.UNKNOWN, Reach.REACHABLE]


def test_an_endless_invariant_leaves_the_goal_its_verdict():
    text = ENDLESS.replace("cycle:", "invariant") + "tip(X) | tip(Y) o- top."
    report = checked(program_of(text), 150_000)
    assert (report.outcomes[0].verdict, reaches(report)[0]) == ("unprovable", Reach.UNKNOWN)


def test_time_running_out_is_unknown():
    (outcome,) = check(program_of(ENDLESS), Meter(Budget(seconds=0.05))).outcomes
    assert (outcome.verdict, outcome.gave_up.message) == (
        "unknown",
        "the time budget of 0.05 s ran out",
    )


def test_memory_running_out_is_unknown():
    (outcome,) = check(program_of(ENDLESS), Meter(Budget(60, megabytes=1))).outcomes
    assert (outcome.verdict, outcome.gave_up.cause) == ("unknown", "memory")


def test_evidence_that_the_kernel_rejects_is_no_verdict(monkeypatch):
    def careless(question):
        yield
        return question.closure((), ())

    monkeypatch.setattr("lo_lsp.semantics.verdicts.query.decide", careless)
    (outcome,) = report_of(FLAWED_LOCK).outcomes
    assert (outcome.verdict, outcome.gave_up.cause) == ("unknown", "fault")


@pytest.mark.parametrize("growth", ["f(X)", "f(X, X)"])
def test_a_growing_term_ends_at_a_limit(growth):
    text = f"p({growth}) | q(X) o- p(X) | q({growth}). p(a) | q(Y) | r(Y) o- top."
    result = fixpoint(program_of(f"p({growth}) o- p(X). p(a) o- top."), meter())
    assert result.gave_up.cause == "limit"
    assert "a term grew" in result.gave_up.message
    assert verdicts_of(text + "goal p(b) | q(b) | r(b).") == ["unprovable"]


def test_a_proof_with_a_huge_term_is_unknown():
    steps = "".join(f"c{n}(X) o- c{n + 1}(f(X, X)). " for n in range(60))
    (outcome,) = report_of(steps + "c60(X) o- top. goal c0(a).").outcomes
    assert (outcome.verdict, outcome.gave_up.cause) == ("unknown", "limit")


def test_one_unifier_cannot_blow_up():
    names = [f"X{n}" for n in range(60)]
    doubled = [f"f({name}, {name})" for name in names[:-1]]
    text = f"s o- e(g({', '.join(names[1:])}), g({', '.join(doubled)})). e(X, X) o- top. goal s."
    (outcome,) = report_of(text).outcomes
    assert (outcome.verdict, outcome.gave_up.cause) == ("unknown", "limit")


def test_counts_are_never_expanded():
    text = "s o- p(X)^1000000000. p(a)^999999999 | p(Y) o- top. goal s. goal p(a)^999999999."
    assert verdicts_of(text) == ["provable", "unprovable"]


def test_a_long_chain_needs_no_recursion():
    chain = "".join(f"p{n} o- p{n + 1}. " for n in range(1500))
    assert len(report_of(chain + "p1500 o- top. goal p0.").outcomes[0].proof.steps) == 1501


@settings(max_examples=80)
@given(specs(exact=True))
def test_no_step_of_a_trace_can_be_dropped(text):
    program = program_of(text)
    for query, outcome in enumerate(checked(program, 20_000).outcomes):
        steps = outcome.proof.steps if outcome.proof else ()
        for index in range(len(steps)):
            shorter = Proof(steps[:index] + steps[index + 1 :], outcome.proof.values)
            with pytest.raises(Rejected):
                verify(program, Claim(query, None, shorter))


@pytest.mark.parametrize(
    ("text", "kind", "atom"),
    [
        ("p(a, b) o- q.", "propositional", None),
        ("p(X) o- forall Y. q(Y) | r(f(a)).", "monadic", None),
        (FIXED_LOCK + "invariant m(X, Y) | m(X, Z) o- top.", "folded", None),
        ("p(X) o- q(X). e(X, Y) o- e(Y, X).", "polyadic", ("e", 0, 1)),
        ("p(X) o- p(f(X)).", "functions", ("p", ("f", 0))),
        ("p o- one.", "exact", None),
    ],
)
def test_termination_is_told(text, kind, atom):
    found = termination(program_of(text))
    assert (found.kind, found.atom) == (kind, atom)
    assert (found.clause is None) == (kind in ("propositional", "monadic", "folded"))


def test_a_wide_with_does_not_cost_the_product_of_its_choices():
    wide = "s o- " + " & ".join(f"a{n}" for n in range(30)) + ". "
    endings = "".join(f"a{n} | k o- top. a{n} | j o- top. " for n in range(30))
    program = program_of(wide + endings + "z | y o- j | k. goal s | k. goal s | z | z. y o- y^2.")
    assert [outcome.verdict for outcome in checked(program).outcomes] == ["provable", "unprovable"]
    assert fixpoint(program, meter()).complete


def test_a_proved_invariant_ends_a_search_with_branches(monkeypatch):
    monkeypatch.delitem(SEARCHES, "ordered")  # It would guess the invariant itself.
    text = """
        start o- forall A. tip(A).
        tip(X) o- forall Y. chain(X, Y) | tip(Y).
        tip(X) | chain(X, Y) o- bad(X, Y) & bad(Y, X).
        bad(Y, X) | chain(Z, Y) o- bad(Z, X).
        bad(X, X) o- top.
        goal start.
    """
    assert checked(program_of(text), 60_000).outcomes[0].verdict == "unknown"
    assert verdicts_of(text + "invariant bad(_, _) o- top.") == ["unprovable"]


def test_a_step_with_countless_matches_leaves_the_answer_to_another_search():
    head, body = (" | ".join(f"p({letter}{n})" for n in range(12)) for letter in "XY")
    text = f"{head} o- top. s o- {body}. goal s."
    assert verdicts_of(text) == ["provable"]
    assert "ways" in fixpoint(program_of(text), meter()).gave_up.message
