import pytest

from lo_lsp.ide.hover import hover
from lo_lsp.syntax.document import Document
from tests.ide.analysed import opened
from tests.specs import FIXED_LOCK, FLAWED_LOCK, text_of


def hovered(marked):
    """The hover at the `$`."""
    found = hover(*opened(marked.replace("$", "", 1), ("invariants",)), marked.index("$"))
    return found and found.markdown


def test_a_derivation_shows_what_each_step_changes():
    assert hovered("make: s o- forall N. p(N) | s.\n$two: p(X) | p(Y) o- top.\ngoal s.") == (
        "**Property `two` reachable in 2 steps.**\n\n```lo\n"
        "   start: s\n"
        "1. make: gives p(n1)  % reads s\n"
        "2. make: gives p(n2)  % reads s\n"
        " ✗ two: p(n1) | p(n2) o- top\n```"
    )


def test_a_fresh_name_is_never_called_as_a_constant_is():
    assert "p(n2) | n(n1)" in hovered("s o- forall N. p(N) | n(n1). p(X) o- top. $goal s.")


def test_branches_are_shown_apart():
    text = hovered("s o- a & b. a o- c. c o- top. b o- top. $prove s.")
    assert "1. line 1: s o- a & b\n   branch 1: a\n" in text
    assert "branch 2: b\n" in text


def test_long_runs_are_folded():
    repeats = hovered("s o- s | p. $p^100 o- top. goal s.")
    assert "line 1 ×100 (to step 100)" in repeats
    long_run = hovered(text_of("pipeline_20_leak").replace("mutex", "$mutex"))
    assert "more steps …" in long_run
    assert "44. " in long_run
    assert long_run.count("\n") < 45


def test_a_safe_goal_says_why():
    text = hovered(FIXED_LOCK.replace("goal", "$goal"))
    assert "for every X, `use(X)` + `m(X, unlocked)` ≤ 1" in text
    assert "The fixpoint has 12 facts, reached in 7 steps. The search always ends" in text


def test_it_names_the_atom_that_takes_away_the_guarantee():
    text = hovered("turn: e(X, Y) o- e(Y, X). e(X, X) o- top. $goal e(a, b).")
    assert "`e(X, Y)` in `turn` links atoms by more than one argument" in text


def test_a_predicate_lists_its_clauses_and_facts():
    text = hovered(FIXED_LOCK.replace("o- wait", "o- $wait"))
    assert "Produced by:\n\n```lo\nrequest: think o- wait(X).\n```" in text
    assert "Consumed by:\n\n```lo\ngive_up: " in text
    assert (
        "- `m(X, unlocked) | use(X) | wait(Y)` by `give_up` → `request` → `acquire` → `mutex`"
        in text
    )


@pytest.mark.parametrize("symbol", ["o-", "|", "&", "forall", "bot", "^", "⟜", "⊤"])
def test_connectives_are_explained(symbol):
    text = "p^2 o- (forall X. q(X) | bot) & r. r ⟜ ⊤."
    assert symbol in hovered(text.replace(symbol, f"${symbol}", 1))


@pytest.mark.parametrize(
    ("word", "says"),
    [
        *[("?", "persistent"), ("when", "conditions"), ("no", "no such atom"), ("≠", "different")],
        *[("each", "broadcast"), ("reachable", "expects a run"), ("U", "`each` alone")],
        *[(relation, "one order") for relation in ("<", ">", "≤", "≥")],
        ("=", "the same term"),
    ],
)
def test_conditions_are_explained(word, says):
    text = "?f(X) o- q when no r(U), X ≠ a, X < b, X > a, X ≤ b, X ≥ a, X = X each q o- q."
    text += " reachable q."
    assert says in hover(Document.parse(text), None, text.index(word)).markdown


def test_the_unreserved_words_are_predicates_where_they_are_names():
    assert "**Predicate** `when/0`" in hovered("$when o- each. goal when.")


def test_a_predicate_lists_the_conditions_that_name_it():
    text = "a: s o- ?f | p.\nb: ?f o- s when no p.\nc: s o- s each p o- q.\ngoal s."
    assert "**Persistent fact** `?f/0`" in hovered(text.replace("?f", "?$f", 1))
    assert "Read by:\n\n```lo\nb: " in hovered(text.replace("?f", "?$f", 1))
    assert "Required absent by:\n\n```lo\nb: " in hovered(text.replace("| p", "| $p"))
    assert "Rewritten by:\n\n```lo\nc: " in hovered(text.replace("| p", "| $p"))
    assert "Produced by:\n\n```lo\nc: " in hovered(text.replace("q", "$q"))


def test_a_broken_file_shows_no_result():
    document = Document.parse(FLAWED_LOCK + "oops(")
    assert hover(document, None, FLAWED_LOCK.index("mutex")) is None
