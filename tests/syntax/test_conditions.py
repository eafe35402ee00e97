"""What `?`, `when`, `each` and `reachable` mean, and that their words are still names."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lo_lsp.semantics.logic.formulas import (
    BOT,
    TOP,
    Absence,
    Broadcast,
    Clause,
    Comparison,
    Copies,
    Forall,
    Query,
)
from lo_lsp.syntax.document import Document
from tests.syntax.texts import UNRESERVED, program_of, programs


def clause_of(text):
    (clause,) = program_of(text).clauses
    return clause


def test_persistent_facts():
    assert clause_of("?p | ?p | '?p' o- ?p(f('?x')).") == Clause(
        ((("?p",), 1), (("'?p",), 1)), Copies(("?p", ("f", "?x")))
    )


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        *[("X = a", (0, "=", "a")), ("X != a", (0, "!=", "a")), ("X≠a", (0, "!=", "a"))],
        *[("X < a", (0, "<", "a")), ("X <= a", (0, "<=", "a")), ("X≤a", (0, "<=", "a"))],
        *[("X > a", ("a", "<", 0)), ("X >= a", ("a", "<=", 0)), ("X≥a", ("a", "<=", 0))],
        *[("X<-1", (0, "<", "-1")), ("no = X", ("no", "=", 0)), ("no(X) < X", (("no", 0), "<", 0))],
    ],
)
def test_comparisons(written, meant):
    assert clause_of(f"p(X) o- top when {written}.").comparisons == (Comparison(*meant),)


def test_each_part_has_variables_of_its_own():
    text = (
        "p(X) o- forall T. q(T) when no r(T), no (r(T) when T < X) each r(T) o- s(T)^2 when T = X."
    )
    spec = Document.parse(text).spec
    assert spec.program.clauses == (
        Clause(
            ((("p", 0), 1),),
            Forall((1,), Copies(("q", 1))),
            variable_count=2,
            absences=(Absence(("r", 2)), Absence(("r", 3), (Comparison(3, "<", 0),))),
            broadcasts=(Broadcast(("r", 4), ((("s", 4), 2),), (Comparison(4, "=", 0),)),),
        ),
    )
    assert spec.clauses[0].variables == ("X", "T", "T", "T", "T")


@pytest.mark.parametrize("head", ["p", "l: p", "(p)", "reachable: p", "p | bot"])
def test_reachable(head):
    assert clause_of(f"reachable {head}.") == Clause(((("p",), 1),), TOP, kind="reachable")


def test_reachable_leaves_init_the_goal():
    assert program_of("init o- p. reachable p.").queries == (Query(Copies(("init",))),)
    assert program_of("?init o- p. reachable p.").queries == ()


@pytest.mark.parametrize("word", UNRESERVED)
@pytest.mark.parametrize(
    "text",
    [
        "@: @ o- @.",
        "@ | @ o- @ & @.",
        "@(@) o- @(@(@), @).",
        "@ (X) o- @ (X).",
        "@^2 o- (@) | @^2.",
        "forall @. @(@) o- forall x, @. @(@).",
        "invariant @: @ o- top.",
        "goal @. prove @: @(a).",
        "@ o- @ when @ = @, no @, no (@(@) when @(@) < @) each @ o- @ when @ != @.",
        "reachable @ when no @(@).",
    ],
)
def test_the_words_are_names_wherever_a_name_can_stand(text, word):
    assert program_of(text.replace("@", word)) == program_of(text.replace("@", f"'{word}'"))


@given(programs, st.lists(st.sampled_from(UNRESERVED), min_size=9, max_size=9))
def test_a_plain_program_keeps_its_meaning_with_the_words_as_names(text, words):
    names = dict(zip("pqrabxfgl", words, strict=True))

    def renamed(quote):
        return re.sub(r"\b[pqrabxfgl]\b", lambda found: f"{quote}{names[found[0]]}{quote}", text)

    assert program_of(renamed("")) == program_of(renamed("'"))


def test_bot_on_the_right_of_an_each():
    assert clause_of("bot o- bot each p o- bot.") == Clause(
        (), BOT, broadcasts=(Broadcast(("p",), ()),)
    )
