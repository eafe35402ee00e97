import pytest

from lo_lsp.semantics.evidence import ConditionalClosure, Exhaustion, Unfolding
from lo_lsp.semantics.logic.rules import rules_of
from lo_lsp.semantics.search.features import Feature, features_of
from lo_lsp.semantics.search.table import SEARCHES
from tests.semantics.searches import first
from tests.specs import ENDLESS, checked, program_of


@pytest.mark.parametrize(
    ("text", "features"),
    [
        ("p o- q.", Feature.NONE),
        ("p o- q & r. q o- one.", Feature.BRANCHES | Feature.ONE),
        ("p o- forall N. q(f(N)).", Feature.VARIABLES | Feature.NAMES | Feature.FUNCTIONS),
        ("?k(X) o- q when X != a.", Feature.VARIABLES | Feature.PERSISTENT | Feature.EQUALITY),
        (
            "p o- q when no (r(U) when U < f(a)).",
            Feature.NO_IN_RULE | Feature.ORDER | Feature.FUNCTIONS,
        ),
        ("p o- top when no ?k.", Feature.NO_IN_TARGET | Feature.PERSISTENT),
        ("p o- q each r o- p.", Feature.EACH),
    ],
)
def test_each_part_of_the_language_is_a_feature(text, features):
    assert features_of((), rules_of(program_of(text))) == features


@pytest.mark.parametrize("name", ["shortest", "backward", "guessing", "few names", "turned net"])
def test_a_search_that_rests_on_weakening_meets_no_condition(name):
    assert not SEARCHES[name].takes & Feature.CONDITIONS


def test_a_counter_starves_no_short_run():
    chain = "".join(f"p{n} | count(X) o- p{n + 1} | count(X). " for n in range(10))
    text = f"count(X) o- count(s(X)). {chain} p10 o- top when no q. goal p0 | count(z)."
    with first("forward"):
        assert len(checked(program_of(text), 10_000).outcomes[0].proof.steps) == 11


def test_a_finite_model_is_refuted_as_its_net():
    text = """
        at(N, S) | next(S, T) o- at(N, T) | next(S, T).
        at(_, 4) o- top.
        goal at(a, 1) | at(b, 1) | next(1, 2) | next(2, 3) | next(3, 1) | next(5, 4).
    """
    with first("finite"):
        (refutation,) = checked(program_of(text)).outcomes[0].refutations
    assert isinstance(refutation, Unfolding)


def test_a_small_net_is_exhausted():
    text = "a o- b when no c. b o- ?k | a. ?k | b o- c. c | b o- top. goal a."
    with first("packed"):
        (refutation,) = checked(program_of(text)).outcomes[0].refutations
    assert isinstance(refutation, Exhaustion)
    assert len(refutation.states) == 5


def test_one_stuck_branch_is_enough_with_conditions():
    text = "s o- s | p. s o- q & r when no q. q o- top. r | t o- top. t o- t^2. goal s."
    with first("conditional"):
        (refutation,) = checked(program_of(text)).outcomes[0].refutations
    assert isinstance(refutation, ConditionalClosure)
    assert refutation.followed == ((1, 1),)


@pytest.mark.parametrize(
    "text",
    [
        "?k(X) o- ?k(f(X)). p o- top. goal ?k(b).",
        "d o- p(Z) when Z < a. q(X) o- r(X). r(b) o- top. goal q(a).",
        "s o- t. d o- bot each t o- bad. bad o- top. goal s.",
    ],
)
def test_conditions_in_dead_rules_spoil_no_evidence(text):
    assert checked(program_of(text)).outcomes[0].verdict == "unprovable"


def test_the_kernel_splits_a_variable_that_an_equation_has_left_uncompared():
    text = """
        r(X) o- p | r(1) when X != a.
        q(1) o- q(1) | p when no p, no r(1) each p o- r(a).
        r(X) | q(Y) o- top when Y >= X.
        goal forall A. q(A) | q(a).
    """
    with first("conditional"):
        assert checked(program_of(text)).outcomes[0].verdict == "unprovable"


def test_unknown_says_how_far_it_looked_and_which_chain_grew():
    lead = checked(program_of(ENDLESS)).outcomes[0].gave_up.lead
    assert lead.safe_steps >= 3
    assert (lead.growth.kind, lead.growth.clause, len(lead.growth.atoms)) == ("chain", 1, 3)


def test_the_depth_is_no_more_than_the_shortest_run():
    steps = "".join(f"c{n}(X) o- c{n + 1}(f(X, X)). " for n in range(60))
    lead = checked(program_of(steps + "c60(X) o- top. goal c0(a).")).outcomes[0].gave_up.lead
    assert (lead.safe_steps or 0) < 60
