"""Each spec is unsafe, and would be called safe if one simplification went a little further."""

from dataclasses import replace

import pytest

from lo_lsp.semantics.evidence.saturation import HornClause, Saturation
from lo_lsp.semantics.kernel.saturation.covering import Cover, instance
from lo_lsp.semantics.kernel.saturation.translation import translation
from lo_lsp.semantics.search.horn.abstraction import Abstraction, Variant
from lo_lsp.semantics.search.horn.search import VARIANTS
from tests.semantics.horn.asking import is_accepted, question_of, saturated
from tests.semantics.horn.random_protocols import comes_to_a_target, kernel_rules
from tests.specs import program_of

PAIRS = "?k(X) | ?k(Y) o- ?k(t(X, Y)). ?k(t(X, Y)) o- ?k(X) | ?k(Y)."

UNSAFE = {
    "a conclusion p(X) is projected": f"""{PAIRS}
        ?box(X) o- ?box(f(X)). ?box(X) o- ?k(X). ?k(secret) o- top. goal ?box(t(a, secret)).""",
    "a lone hypothesis can be a tuple": f"""{PAIRS}
        ?k(X) o- ?k(f(X)). ?k(X) | ?wanted(X) o- top. goal ?k(a) | ?wanted(t(a, a)).""",
    "a hypothesis serves once in subsumption": "?p(X, Y) | ?p(Y, X) o- top. goal ?p(a, a).",
    "only a solved clause covers by deriving its hypotheses": """
        p(X) o- q(f(X)). q(f(g(_))) o- top. goal p(g(a)).""",
    "an atom that is put back is not consumed": "p o- p | q. p o- r. q | r o- top. goal p.",
    "each copy has an identity": "p o- q. p o- r. q | r o- top. goal p^2.",
    "more copies than are told apart are not fewer": """
        p o- q. p o- r. q^2 | r^2 o- top. goal p^4.""",
    "each session makes copies of its own": "s o- s | p. p o- q. p o- r. q | r o- top. goal s.",
    "a persistent fact is not consumed": "?p o- q. ?p o- r. q | r o- top. goal ?p.",
    "two sessions make two names": """
        s o- s | forall N. ?p(N). ?p(X) | ?p(Y) o- top when X != Y. goal s.""",
    "one session makes two names": "s o- forall M, N. p(M, N). p(X, Y) o- top when X != Y. goal s.",
    "the goal's names differ": "p(X, Y) o- top when X != Y. goal forall M, N. p(M, N).",
    "`<=` allows equal values": "p(X, Y) o- top when X <= Y. goal p(a, a).",
    "an event of one name is none of another": """
        s o- s | forall N. ?p(N). ?p(X) o- ?seen(X) | go.
        go | ?p(X) o- top when no ?seen(X). goal s.""",
    "a linear atom can go again": "s o- p | q. p o- bot. q o- top when no p. goal s.",
    "a `no` with comparisons forbids less": """
        s o- ?p(a) | q. q o- top when no (?p(X) when X != a). goal s.""",
    "a repeated variable in a `no` is no wildcard": """
        s o- ?p(a, b) | q. q o- top when no ?p(X, X). goal s.""",
    "a rule's `no` speaks of an earlier state": "s o- t when no ?p. t o- ?p | q. q o- top. goal s.",
    "a rule fires once only if it breaks its own `no`": """
        s o- q | ?p(b) when no ?p(a). q^2 o- top. goal s^2.""",
    "and then once for each value": """
        s(X) o- q | ?p(X, c) when no ?p(X, _). q^2 o- top. goal s(a) | s(b).""",
    "an `each` makes atoms": "s o- bot each p(X) o- q(X). q(a)^2 o- top. goal s | p(a)^2.",
    "each branch is followed": "s o- p & q. q o- top. goal s.",
    "a quoted symbol is not the translation's": """
        p(X, Y) o- top when X != Y. goal forall N. p(N, '#name -1 0'(start)).""",
    "a quoted predicate is not the translation's": "'#target' o- top. goal '#target'.",
    "twins may exist": """
        c(N) o- c(s(N)) | got(N). got(s(N)) | got(s(N)) o- top. goal c(z)^2.""",
    "widening keeps what it cuts": """
        p(X) o- q(f(X)). q(X) o- p(X). q(X) | r(X) o- s(X). r(X) o- r(g(X)).
        s(f(f(a))) o- top. goal p(a) | r(f(f(a))).""",
}


@pytest.mark.parametrize("text", UNSAFE.values(), ids=UNSAFE)
def test_no_variant_calls_it_safe_and_the_kernel_would_not(text):
    program = program_of(text)
    assert comes_to_a_target(program)
    results = [saturated(program, variant, effort=3_000) for variant in VARIANTS]
    ended = [(saturation, alarms) for saturation, alarms in results if saturation]
    assert ended
    for saturation, alarms in ended:
        assert alarms
        assert not is_accepted(program, saturation)


@pytest.mark.parametrize("text", UNSAFE.values(), ids=UNSAFE)
def test_the_kernels_translation_derives_all_that_the_searchs_does(text):
    program = program_of(text)
    question, rules = question_of(program), kernel_rules(program)
    abstraction = Abstraction(question, Variant())
    choices = Saturation(0, (), tracked=tuple(abstraction.tracked))
    own = translation(dict(question.system.start), rules[:-1], rules[-1:], choices)
    cover = Cover(replace(choices, clauses=[c._replace(selected=0) for c in own]), lambda: None)
    for draft, _ in abstraction.drafts:
        assert cover.covers(instance(HornClause(*draft[:3]), draft.unifier))
