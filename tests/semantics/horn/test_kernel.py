"""The kernel's check of a saturated set, against evidence that is cut short or forged."""

from dataclasses import replace

import pytest

from lo_lsp.formats.certificate import dump_certificate, load_certificate
from lo_lsp.semantics.evidence import Claim
from lo_lsp.semantics.evidence.saturation import DIFFER, TARGET, HornClause, Saturation
from lo_lsp.semantics.kernel import Rejected, verify
from tests.semantics.horn.asking import answer_to, is_accepted, protocol
from tests.specs import program_of

PAIRS = (("k", ("t", 0, 1)),)


def fact(*atom):
    return HornClause(atom)


def waiting(conclusion, *hypotheses):
    return HornClause(conclusion, hypotheses, selected=0)


def assert_rejected(reason, text, *clauses, **choices):
    program = program_of(text)
    saturation = Saturation(0, (len(program.clauses) - 1,), clauses, **choices)
    with pytest.raises(Rejected, match=reason):
        verify(program, Claim(0, None, (saturation,)))


def test_no_clause_can_be_left_out():
    program = program_of(protocol("pkcs11_fixed"))
    saturation = answer_to(program, 0)
    for index in range(len(saturation.clauses)):
        fewer = saturation.clauses[:index] + saturation.clauses[index + 1 :]
        assert not is_accepted(program, replace(saturation, clauses=fewer))


@pytest.mark.parametrize("safe, flawed", [("nsl", "nspk"), ("pkcs11_fixed", "pkcs11")])
def test_the_evidence_for_a_fix_does_not_pass_for_the_flaw(safe, flawed):
    assert not is_accepted(program_of(protocol(flawed)), answer_to(program_of(protocol(safe)), 0))


def test_the_evidence_survives_a_certificate():
    saturation = answer_to(program_of(protocol("pkcs11_fixed")), 0)
    claims = (Claim(0, saturation.targets[0], (saturation,)),)
    assert load_certificate(dump_certificate(claims)) == claims


def test_a_projection_is_required():
    assert_rejected(
        "projection",
        "box(X) o- k(X). k(t(X, _)) o- k(X). k(a) o- top. goal box(t(a, b)).",
        fact("box", ("t", "a", "b")),
        HornClause(("k", 0), (("box", 0),)),
        waiting(TARGET, ("k", "a")),
        waiting(TARGET, ("box", "a")),
        tuples=PAIRS,
    )


def test_a_hypothesis_that_could_be_a_tuple_is_not_selected():
    assert_rejected(
        "could be a tuple",
        "k(X) | p(X) o- top. goal k(t(a, a)) | p(t(a, a)).",
        fact("k", "a"),
        fact("p", ("t", "a", "a")),
        waiting(TARGET, ("k", 0), ("p", 0)),
        waiting(TARGET, ("p", "a")),
        tuples=PAIRS,
    )


def test_a_clause_does_not_cover_its_resolvent_by_using_a_hypothesis_twice():
    assert_rejected(
        "resolvent",
        "p(X) | p(Y) o- top. goal p(a).",
        fact("p", "a"),
        waiting(TARGET, ("p", 0), ("p", 1)),
    )


def test_an_unsolved_clause_does_not_cover_its_resolvent_by_deriving_a_hypothesis():
    assert_rejected(
        "resolvent",
        "p(X) o- q(f(X)). q(f(a)) o- top. goal p(a).",
        fact("p", "a"),
        waiting(("q", ("f", 0)), ("p", 0)),
        waiting(TARGET, ("q", ("f", "a"))),
    )


def test_a_difference_does_not_cover_values_that_may_be_equal():
    assert_rejected(
        "program",
        "p(X, Y) o- top. goal p(a, a).",
        fact("p", "a", "a"),
        HornClause(TARGET, (("p", 0, 1),), ((DIFFER, 0, 1),), selected=0),
    )


def test_clauses_are_renamed_apart():
    assert_rejected(
        "resolvent",
        "s o- p(f(X)). p(Y) o- top. goal s.",
        fact("s"),
        fact("p", ("f", 0)),
        waiting(TARGET, ("p", 0)),
    )


def test_a_solved_clause_may_not_conclude_the_target():
    assert_rejected(
        "reaches a target", "p o- top. goal p.", fact("p"), HornClause(TARGET, (("p",),))
    )


def test_a_persistent_fact_is_not_tracked():
    assert_rejected("persistent", "?p | ?p o- top. goal ?p.", tracked=(("?p", 0),))


@pytest.mark.parametrize("atom", [(), (0, "a"), ("p", (0, "a")), ("p", ())])
def test_each_term_starts_with_a_symbol(atom):
    assert_rejected("lacks its symbol", "p o- top. goal p.", fact(*atom))


@pytest.mark.parametrize("selected", [-1, 1])
def test_the_selected_hypothesis_exists(selected):
    clause = HornClause(TARGET, (("p",),), selected=selected)
    assert_rejected("no such hypothesis", "p o- top. goal p.", fact("p"), clause)
