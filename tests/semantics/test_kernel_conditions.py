"""The kernel refuses evidence that breaks a condition, or that has been tampered with."""

from dataclasses import replace

import pytest

from lo_lsp.semantics.evidence import (
    Bound,
    Claim,
    Closure,
    ConditionalClosure,
    Domain,
    Exhaustion,
    Numerals,
    Proof,
    Situation,
    Step,
    Unfolding,
)
from lo_lsp.semantics.kernel import Rejected, verify
from lo_lsp.semantics.logic.formulas import Absence, Comparison
from tests.semantics.searches import first
from tests.specs import DATA, program_of, report_of


def accepts(text, evidence):
    try:
        verify(program_of(text), Claim(0, None, evidence))
    except Rejected:
        return False
    return True


def rejects(text, evidence, reason):
    with pytest.raises(Rejected, match=reason):
        verify(program_of(text), Claim(0, None, evidence))


def run(*steps):
    return Proof(tuple(Step(clause, tuple(values)) for clause, *values in steps))


def atoms(*written):
    return tuple((atom if isinstance(atom, tuple) else (atom,), 1) for atom in written)


def protocol(name):
    return (DATA / "protocols" / f"{name}.lo").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("text", "proof", "reason"),
    [
        ("p(X) o- top when X < 2. goal p(2).", run((0, "2")), "breaks a `when`"),
        ("p(X) o- top when X < 10. goal p(a).", run((0, "a")), "breaks a `when`"),
        ("p o- top when no p. goal p^2.", run((0,)), "breaks a `when`"),
        ("?k o- top when no ?k. goal ?k.", run((0,)), "breaks a `when`"),
        ("s o- top when no (p(U) when U != a). goal s | p(a) | p(b).", run((0,)), "breaks a"),
        ("s o- d each p o- q. d | p o- top. goal s | p^2.", run((0,), (1,)), "does not hold"),
        ("s o- d each p o- q each p o- r. r o- top. goal s | p.", run((0,), (1,)), "does not hold"),
        ("s o- p each p o- q. q o- top. goal s.", run((0,), (1,)), "does not hold"),
        ("s o- t. ?k | t o- top. goal s.", run((0,), (1,)), "does not hold"),
        ("s o- one. goal s | ?k | p.", run((0,)), "left over"),
        (
            "s o- p(X). p(X) o- forall N. q(X, N). q(X, N) o- top when N < X. goal s.",
            run((0, -2), (1, -2, -1), (2, -2, -1)),
            "too old",
        ),
        (
            "s o- forall M, N. q(M, N). q(M, N) o- top when N < M. goal s.",
            run((0, -2, -1), (1, -2, -1)),
            "too old",
        ),
    ],
)
def test_a_run_must_keep_to_the_conditions(text, proof, reason):
    rejects(text, proof, reason)


def closure_of(text):
    with first("conditional"):
        (closure,) = report_of(text).outcomes[0].refutations
    assert isinstance(closure, ConditionalClosure)
    return closure


def with_fact(closure, index, *facts):
    return (replace(closure, facts=(*closure.facts[:index], *facts, *closure.facts[index + 1 :])),)


@pytest.mark.parametrize("name", ["bakery", "fencing", "mesi", "commit", "szymanski"])
def test_no_fact_of_a_closure_can_be_left_out(name):
    text = protocol(f"conditions/{name}")
    closure = closure_of(text)
    assert accepts(text, (closure,))
    assert not any(accepts(text, with_fact(closure, n)) for n in range(len(closure.facts)))


@pytest.mark.parametrize("name", ["bakery", "fencing"])
def test_no_comparison_of_a_closure_can_be_dropped_or_turned(name):
    text = protocol(f"conditions/{name}")
    closure = closure_of(text)
    ordered = [
        (n, f) for n, f in enumerate(closure.facts) if any("<" in t[1] for t in f.comparisons)
    ]
    assert ordered
    for index, fact in ordered:
        (left, how, right), *others = fact.comparisons
        for tests in (tuple(others), (Comparison(right, how, left), *others)):
            assert not accepts(text, with_fact(closure, index, fact._replace(comparisons=tests)))


def test_no_absence_of_a_closure_can_be_dropped_or_changed():
    text = protocol("conditions/commit")
    closure = closure_of(text)
    ((index, fact),) = [(n, f) for n, f in enumerate(closure.facts) if f.absences]
    for absences in ((), (Absence(("?abort", 0)),), (Absence(("?commit", 1)),)):
        assert not accepts(text, with_fact(closure, index, fact._replace(absences=absences)))


@pytest.mark.parametrize("name", ["bakery", "fencing", "mesi", "raft_election"])
def test_the_closure_of_a_correct_protocol_fails_on_its_flawed_twin(name):
    closure = closure_of(protocol(f"conditions/{name}"))
    rejects(protocol(f"conditions/{name}_flawed"), (closure,), "not closed")


def closed(target, *facts, **more):
    return (ConditionalClosure(0, (target,), facts, **more),)


UNSAFE = {
    "a step can take away what a fact must lack": (
        "b o- bot. p o- top when no b. goal p | b.",
        closed(1, Situation(atoms("p"), (), (Absence(("b",)),))),
    ),
    "so can an each": (
        "s o- bot each b o- bot. p o- top when no b. goal s | p | b.",
        closed(1, Situation(atoms("p"), (), (Absence(("b",)),))),
    ),
    "an each makes atoms": (
        "s o- bot each q o- p. p o- top. goal s | q.",
        closed(1, Situation(atoms("p"))),
    ),
    "an each makes absent predicates": (
        "s o- bot each q o- p. p o- top. goal s | q.",
        closed(1, absent=(("p", 0),)),
    ),
    "an each raises a bound": (
        "s o- bot each q o- p. p o- top. goal s | q.",
        closed(1, bounds=(Bound(atoms("p"), 0),)),
    ),
    "an each leaves a domain": (
        "s o- bot each q(U) o- p(U). p(b) o- top. goal s | q(b).",
        closed(1, domains=(Domain(("p", 1), 1, ("a",)),)),
    ),
    "a variable of the body leaves a domain": (
        "s o- p(X). p(b) o- top. goal s.",
        closed(1, domains=(Domain(("p", 1), 1, ("a",)),)),
    ),
    "a persistent fact is not counted": (
        "?k(X) | ?k(Y) o- top. goal ?k(a).",
        closed(0, bounds=(Bound(atoms(("?k", 1)), 1),)),
    ),
    "two atoms may be one persistent fact": (
        "?k(X) | ?k(Y) o- top. goal ?k(a).",
        closed(0, Situation(atoms(("?k", 0), ("?k", 1)))),
    ),
    "a fact's other atoms are part of its rest": (
        "p | b o- top when no b. goal p | b.",
        closed(0, Situation(atoms("p"), (), (Absence(("b",)),))),
    ),
    "only numerals have nothing between them": (
        "p(X) | q(Y) o- top when X < Y, Y < s(X). goal p(z) | q(zz).",
        closed(0, domains=(Domain(("p", 1), 1, None),), numerals=Numerals("z", "s")),
    ),
    "a persistent fact of the start has no premises": (
        "?j o- ?k. ?k o- top. goal ?k.",
        closed(1, Situation(atoms("?j"))),
    ),
    "premises that are used up do not last": (
        "j o- ?k. ?k o- top. goal j.",
        closed(1, Situation(atoms("j", "?k")), Situation(((("j",), 2),))),
    ),
    "a plain closure cannot take each": (
        "s o- bot each q o- p. p o- top. goal s | q.",
        (Closure(0, (1,), (atoms("p"),)),),
    ),
    "a plain closure cannot take ?": (
        "?k o- p. p^2 o- top. goal ?k.",
        (Closure(0, (1,), (), (Bound(atoms("?k", "p"), 1),)),),
    ),
    "a condition tells a new value from the constants": (
        "s o- p(X). p(X) o- top when X != a. goal s.",
        (Exhaustion(0, (1,), (atoms("s"), atoms(("p", "a")))),),
    ),
    "an order tells names apart": (
        "e(X, Y) o- e(Y, X). e(X, Y) o- top when Y < X. goal forall M, N. e(M, N).",
        (Exhaustion(0, (1,), (atoms(("e", -1, -2)),)),),
    ),
    "a no sees plentiful atoms": (
        "p o- top when no q(b). goal p | q(a).",
        (Exhaustion(0, (0,), ((),), (("p", 0), ("q", 1))),),
    ),
    "an unfolding has every atom that is made": (
        "p(X) o- q(X). q(a) o- top. goal p(a).",
        (Unfolding(0, (1,), (("p", "a"),), Closure(0, (1,))),),
    ),
    "an unfolding has no fresh names": (
        "s o- forall N. p(N). p(X) o- top. goal s.",
        (Unfolding(0, (1,), (("s",),), Closure(0, (1,))),),
    ),
    "an unfolding's net has every instance of the target": (
        "p(X) o- top. goal p(a).",
        (Unfolding(0, (0,), (("p", "a"),), Closure(0, ())),),
    ),
}


@pytest.mark.parametrize("case", UNSAFE)
def test_no_evidence_makes_an_unsafe_spec_safe(case):
    text, evidence = UNSAFE[case]
    assert report_of(text).outcomes[0].verdict == "provable"
    assert not accepts(text, evidence)
