"""Counts and weights far beyond what a search can step through, or a float can hold."""

import pytest

from lo_lsp.semantics.budget import Budget, Meter
from lo_lsp.semantics.evidence import Claim, StateEquation
from lo_lsp.semantics.kernel import Rejected, verify
from lo_lsp.semantics.verdicts.program import check
from lo_lsp.syntax.document import Document
from tests.specs import verdicts_of


def program(text):
    return Document.parse(text).spec.program


@pytest.mark.parametrize(
    "text",
    [
        "a o- b. b^N o- top. goal a^N.",
        "a o- b. b^N o- one. goal a^N.",
        "s o- s | a. a o- b. b^N o- top. goal s.",
        "a | lock o- b. b o- c | lock. c^N o- top. goal a^N | lock.",
        "off o- on. a | on o- b | on. b^N o- top. goal a^N | off.",
        "a o- b. b^N o- b^N | c. c o- top. goal a^N.",
        "a o- b. bot o- c when no a. c o- top. goal a^N.",
    ],
)
def test_a_long_run_costs_a_few_ticks_a_step(text):
    meter, tokens = Meter(Budget(600)), 11_000
    proof = check(program(text.replace("N", str(tokens))), meter).outcomes[0].proof
    assert tokens < len(proof.steps) <= 2 * tokens + 2
    assert meter.ticks < 15 * len(proof.steps)


@pytest.mark.parametrize(("rate", "levels"), [(10**9, 1), (1000, 3), (10**9, 3), (2, 40)])
def test_an_invariant_with_steep_weights(rate, levels):
    rules = " ".join(f"p{n}^{rate} o- p{n + 1}. p{n + 1} o- p{n}^{rate}." for n in range(levels))
    assert verdicts_of(f"{rules} p{levels} o- top. goal p0^999999999.") == ["unprovable"]


@pytest.mark.parametrize(
    "text",
    [
        "a o- b. b o- a. b^5 o- top when no a, no b. goal a^1000000 | c.",
        "a^2 o- b. b o- top when no a. goal a^1000001.",
        "a o- b. c o- c each b o- a. c o- top when no a, no b. goal a^1000000 | c.",
    ],
)
def test_the_state_equation_takes_no_and_each(text):
    assert verdicts_of(text) == ["unprovable"]


@pytest.mark.parametrize(
    ("text", "weight", "modulus"),
    [
        ("bot o- top. goal a(x).", -1, None),
        ("a(x) o- top. goal a(x)^2.", 1, 2),
        ("b(X) o- top when no a(X). goal a(x) | b(y).", -1, None),
        ("bot o- top when no (a(x) when x != x). goal a(x).", -1, None),
        ("bot o- top when no a(x). b o- b each a(x) o- bot. goal a(x) | b.", -1, None),
    ],
)
def test_the_kernel_rejects_a_sum_that_the_rest_of_the_state_can_change(text, weight, modulus):
    equation = StateEquation(0, (0,), ((("a", "x"), weight),), modulus)
    with pytest.raises(Rejected):
        verify(program(text), Claim(0, 0, (equation,)))
