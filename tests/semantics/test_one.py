import pytest

from lo_lsp.semantics.evidence import Closure, Exhaustion, StateEquation
from lo_lsp.semantics.fixpoint.levels import NoFixpoint, fixpoint
from lo_lsp.semantics.report import Reach
from tests.specs import checked, meter, program_of, report_of, verdicts_of

REWRITING = "p(X) | q(f(Y)) o- p(f(X)) | q(Y) | q(f(X)). goal p(a) | p(b) | q(f(b)). "
FRESH = "p(X) | q(f(Y)) o- forall W. p(f(X)) | q(Y) | q(W). goal p(f(a)) | p(b) | q(f(b)). "


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        (REWRITING + "p(a) | p(f(f(b))) | q(b) | q(b) | q(f(f(b))) o- one.", "provable"),
        (REWRITING + "p(a) | q(b) o- one.", "unprovable"),
        (FRESH + "forall x. p(f(a)) | p(f(b)) | q(b) | q(x) o- one.", "provable"),
    ],
)
def test_the_papers_examples(text, verdict):
    assert verdicts_of(text) == [verdict]


@pytest.mark.parametrize(
    ("text", "evidence"),
    [
        ("s o- s | forall N. t(N). s | q o- p | q. t(X) o- bot. p o- one. goal s.", Closure),
        ("s o- s | t | u. s o- bot. t o- one. goal s.", StateEquation),
        (REWRITING + "p(a) | p(f(f(b))) | q(f(f(b))) o- one.", StateEquation),
        ("p o- p^3. p^3 o- p. p^2 o- one. goal p.", StateEquation),
        ("s o- a | x. x | k o- k. a | j o- a | j | k. a o- one. goal s.", Exhaustion),
    ],
)
def test_each_kind_of_evidence(text, evidence):
    (outcome,) = report_of(text).outcomes
    assert [type(refutation) for refutation in outcome.refutations] == [evidence]


def test_without_evidence_it_is_unknown():
    # Only the missing `k` keeps `x` from going, which the state equation cannot see.
    text = "s o- s | x. s o- a | x. x | k o- k. a o- one. goal s."
    (outcome,) = checked(program_of(text), 20_000).outcomes
    assert (outcome.verdict, outcome.gave_up.cause) == ("unknown", "limit")


def test_each_property_has_its_own_status():
    report = report_of("s o- a | b. a o- one. a | b o- one. a o- top. goal s.")
    reaches = [status.reach for status in report.statuses.values()]
    assert reaches == [Reach.UNREACHABLE, Reach.REACHABLE, Reach.REACHABLE]


def test_branches_share_an_exact_context():
    text = "s o- a & b. a | k(X) o- one. b | k(c) o- top. prove s | k(c). prove s | k(c) | k(d)."
    assert verdicts_of(text) == ["provable", "unprovable"]


def test_there_is_no_fixpoint():
    with pytest.raises(NoFixpoint, match="not defined"):
        fixpoint(program_of("p o- one."), meter())


def test_one_stuck_branch_is_enough_though_the_other_never_ends():
    text = "s o- a & b. a o- a | x. a o- bot. b o- c | x. x | k o- k. c o- one. x o- one. goal s."
    assert verdicts_of(text) == ["unprovable"]
