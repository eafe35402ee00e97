from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lo_lsp.semantics.evidence import (
    ANY,
    NAME,
    Bound,
    Claim,
    Closure,
    Exhaustion,
    Proof,
    StateEquation,
    Step,
)
from lo_lsp.semantics.kernel import Rejected, verify
from lo_lsp.semantics.logic.formulas import Program
from tests.semantics.random_programs import specs
from tests.specs import FIXED_LOCK, FLAWED_LOCK, checked, program_of, report_of, text_of


def evidence_for(text):
    return next(claim for claim in report_of(text).claims if claim.target is None).evidence


def rejects(text, evidence, reason, target=None):
    with pytest.raises(Rejected, match=reason):
        verify(program_of(text), Claim(0, target, evidence))


def atoms(*names):
    return tuple(((name,), names.count(name)) for name in dict.fromkeys(names))


def test_no_step_of_a_proof_can_be_dropped():
    proof = evidence_for(FLAWED_LOCK)
    for index in range(len(proof.steps)):
        steps = proof.steps[:index] + proof.steps[index + 1 :]
        rejects(FLAWED_LOCK, replace(proof, steps=steps), "does not hold|stops before")


def test_the_flawed_locks_proof_fails_on_the_fixed_one():
    rejects(FIXED_LOCK, evidence_for(FLAWED_LOCK), "reuses a name")


@pytest.mark.parametrize(
    ("text", "steps", "reason"),
    [
        ("s o- forall N. p(N). p(a) o- top. goal s.", [Step(0, ("a",)), Step(1)], "reuses a name"),
        (
            "s o- forall N. e(N, X). e(X, X) o- top. goal s.",
            [Step(0, (-1, -1)), Step(1, (-1,))],
            "reuses",
        ),
        ("s o- forall A, B. e(A, B). e(X, X) o- top. goal s.", [Step(0, (-1, -1))], "reuses"),
        ("s o- p(X). p(X) o- top. goal s.", [Step(0, (0,)), Step(1, (0,))], "variable open"),
        ("s o- p(X). p(X) o- top. goal s.", [Step(0), Step(1)], "one value"),
        ("s o- p & q. p o- top. goal s.", [Step(0), Step(1)], "stops before"),
        ("s o- p & q. p o- top. goal s.", [Step(0, branch=0), Step(1)], "left unproved"),
        ("p o- one. goal p | q.", [Step(0)], "left over"),
        ("invariant p o- top. goal p.", [Step(0)], "wrong clause"),
        ("p o- top. goal p.", [Step(0), Step(0)], "after the proof"),
        ("p o- top. goal p.", [Step(-1)], "no such clause"),
    ],
)
def test_a_tampered_proof_is_rejected(text, steps, reason):
    rejects(text, Proof(tuple(steps)), reason)


def test_every_fact_of_a_certificate_is_needed():
    text = text_of("needham_schroeder_lowe")
    (closure,) = evidence_for(text)
    assert len(closure.facts) > 5
    for fact in closure.facts:
        fewer = tuple(other for other in closure.facts if other != fact)
        rejects(text, (replace(closure, facts=fewer),), "not closed|not ruled out")


def test_a_changed_weight_is_rejected():
    (closure,) = evidence_for(FIXED_LOCK)
    (bound,) = closure.bounds
    assert dict(bound.weights) == {("use", NAME): 1, ("m", NAME, "unlocked"): 1}
    for pattern, _ in bound.weights:
        for weight in (2, 0, -1):
            weights = tuple((dict(bound.weights) | {pattern: weight}).items())
            rejects(FIXED_LOCK, (replace(closure, bounds=(Bound(weights, 1),)),), "bound")
    for limit, reason in ((0, "breaks a bound"), (2, "not ruled out")):
        rejects(FIXED_LOCK, (replace(closure, bounds=(replace(bound, limit=limit),)),), reason)


@pytest.mark.parametrize(
    ("edited", "reason"),
    [
        (FLAWED_LOCK, "breaks a bound"),
        (FIXED_LOCK + "think o- use(X).", "breaks a bound"),
        (FIXED_LOCK + "think^2 o- top.", "leaves out a property"),
        (FIXED_LOCK.replace("goal init", "goal init | use(a)^2"), "start breaks"),
    ],
)
def test_a_certificate_fails_on_a_spec_edited_to_be_unsafe(edited, reason):
    rejects(edited, evidence_for(FIXED_LOCK), reason)


P_BY_NAME = Bound(((("s",), 1), (("p", NAME), 1)), 1)
FALSE_REFUTATIONS = [
    ("s o- p. p o- top. goal s.", Closure(0, (1,), absent=(("p", 0),)), "produces an absent"),
    ("p o- top. goal p.", Closure(0, (0,), absent=(("p", 0),)), "start holds"),
    ("p o- top. goal p.", Closure(0, (0,), (atoms("p"),)), "holds at the start"),
    ("p o- top. goal p.", Closure(0, (0,), (((("q",), 0),),)), "not positive"),
    ("s o- p(X) | p(Y). p(Z)^2 o- top. goal s.", Closure(0, (1,), (), (P_BY_NAME,)), "breaks"),
    (
        "s o- p(X). p(a) o- top. goal s.",
        Closure(0, (1,), (), (Bound(((("p", "a"), 1),), 0),)),
        "breaks",
    ),
    ("s o- p. p o- top. goal s.", Exhaustion(0, (1,), (atoms("s"),)), "leads out"),
    ("s o- p. p o- top. goal s.", Exhaustion(0, (1,), (atoms("s"), atoms("p"))), "leads out"),
    ("s o- p. p o- top. goal s.", Exhaustion(0, (1,), ()), "not among"),
    (
        "s o- p(X). p(f(a)) o- top. goal s.",
        Exhaustion(0, (1,), (atoms("s"), ((("p", "a"), 1),))),
        "infinitely",
    ),
    (
        "s o- forall A. e(A, A). e(X, X) o- top. goal s.",
        Exhaustion(0, (1,), (atoms("s"), ((("e", -1, -2), 1),))),
        "leads out",
    ),
    ("p o- p^3. p^2 o- top. goal p.", StateEquation(0, (1,), ((("p",), 1),), 2), "needs `one`"),
    ("p o- p^2. p^2 o- one. goal p.", StateEquation(0, (1,), ((("p",), 1),), 2), "does not keep"),
    ("p o- p^3. p^3 o- one. goal p.", StateEquation(0, (1,), ((("p",), 1),), 2), "not rule out"),
    (
        "p(X) o- bot. bot o- one. goal p(a).",
        StateEquation(0, (1,), ((("p", "a"), -1),)),
        "not keep",
    ),
    ("p(a) o- one. goal p(a).", StateEquation(0, (0,), ((("p", ANY), 1),)), "not rule out"),
]


@pytest.mark.parametrize(("text", "refutation", "reason"), FALSE_REFUTATIONS)
def test_a_false_refutation_is_rejected(text, refutation, reason):
    rejects(text, (refutation,), reason)


def test_refutations_of_single_properties_do_not_add_up_across_branches():
    text = "s o- p & q. p o- top. q o- top. goal s."
    rejects(text, (Closure(0, (1,), (atoms("p"),)), Closure(0, (2,), (atoms("q"),))), "not closed")


def test_no_evidence_is_no_refutation():
    rejects("goal top.", (), "leaves out")


@settings(max_examples=80)
@given(specs(), specs(), st.data())
def test_evidence_for_one_spec_proves_nothing_false_of_an_edited_one(text, other, data):
    program, spare = program_of(text), program_of(other).clauses
    clauses = list(program.clauses)
    clauses[data.draw(st.integers(0, len(clauses) - 1))] = data.draw(st.sampled_from(spare))
    edited = Program(tuple(clauses), program.queries)
    truth = checked(edited, 20_000).outcomes
    for claim in checked(program, 20_000).claims:
        wrong = "unprovable" if isinstance(claim.evidence, Proof) else "provable"
        if claim.target is None and truth[claim.query].verdict == wrong:
            with pytest.raises(Rejected):
                verify(edited, claim)
