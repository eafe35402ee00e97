"""What is offered, what is said of a state, and moving about in a run."""

import pytest

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.play.view import played_derivation
from tests.ide.analysed import opened
from tests.ide.play.player import Player
from tests.specs import DATA, FLAWED_LOCK

TO_THE_BAD_STATE = (
    *("add_process", "add_process", "add_resource", "m(x1, unlocked)"),
    *("o- wait(x1)", "o- wait(x1)", "acquire", "acquire"),
)


def test_the_flawed_lock_is_played_into_its_bad_state():
    player = Player(FLAWED_LOCK).take(*TO_THE_BAD_STATE)
    assert player.view["title"] == "Playing `init`, after 8 steps"
    assert player.view["notes"] == [{"tone": "bad", "text": "`mutex` is broken: `use(x1)^2`."}]
    derivation = played_derivation(Analysis(player.document.spec), player.game)
    assert [step.number for step in derivation.steps] == [*range(1, 9), None]


@pytest.mark.parametrize(
    ("spec", "values"),
    [
        ("colour(red) o- top. size(big) o- top. a o- colour(X).", ["red", "x1"]),
        ("p(X) | q(X) o- top. a o- p(X). goal a | q(k) | r(other).", ["k", "x1"]),
        ("a o- p(X) when X != k. p(k) | p(l) o- top.", ["l", "x1"]),
        ("a o- p(X) when X = f(k).", ["f(k)"]),
        ("a o- p(X). p(f(Y)) | q(Y) o- top. goal a | q(k).", ["f(k)", "x1"]),
        ("a o- p(X) when 1 < X, X < 5.", ["2"]),
        ("a o- p(X) when no q(X). goal a | q(k).", ["x1"]),
    ],
)
def test_a_variable_that_the_head_does_not_fix_is_offered_values_of_its_sort(spec, values):
    texts = [each["text"] for each in Player(f"{spec} goal a.").view["choices"]]
    assert [text.partition("(")[2][:-1] for text in texts] == values


def test_a_name_is_offered_between_two_that_are_compared():
    player = Player("r: p(A, B) o- q(X) when A < X, X < B. goal forall A, B. p(A, B).")
    assert list(player.choices) == ["r: p(a1, b1) o- q(x1) % x1 is new, just below b1"]
    assert player.take("r:").state == "q(x1)"


@pytest.mark.parametrize(
    ("rule", "why"),
    [
        ("p(X) | q(X) o- a", "lacks `q(1)`"),
        ("p(X)^3 o- a", "lacks `p(1)^2`"),
        ("r(X) | ?s(X) o- a", "lacks `r(X) | ?s(X)`"),
        ("p(X) | q(Y) o- a when Y < X", "needs `2 < 1`"),
        (
            "p(X) o- a when no (q(Y) when X < Y)",
            "needs `no (q(Y) when 1 < Y)`, and there is `q(2)`",
        ),
        ("p(X) o- one", "would leave `q(2)` over"),
    ],
)
def test_a_rule_that_cannot_fire_says_what_it_lacks(rule, why):
    player = Player(f"it: {rule}. goal p(1) | q(2) | ?t.")
    assert player.blocked == {"it": why}
    assert player.notes == ["No step is possible."]


def test_a_step_reads_persistent_facts_and_rewrites_by_each():
    player = Player("r: ?k(X) | ?k(Y) | a o- ?k(X) | b each b o- c^2. goal a | b^2 | ?k(z).")
    assert player.take("r:").state == "b | ?k(z) | c^4"
    assert [each["atom"] for each in player.view["state"] if each["isNew"]] == ["c"]


def test_each_kind_of_statement_says_when_it_fits():
    spec = "bad: a o- top. invariant never: a o- top. reachable alive: a. goal a. prove a."
    tones = [[note["tone"] for note in Player(spec, query).view["notes"]] for query in (0, 1)]
    assert tones == [["bad", "bad", "good", "note"], ["good", "note", "good", "note"]]


def test_branches_are_closed_in_turn_or_skipped():
    player = Player("fork: a o- b & c. p: b o- top. q: c o- top. goal a.").take("fork")
    assert player.notes[0] == "`p` fits in this branch: `b`."
    assert player.take("closes this branch").notes[0] == "`q` is broken: `c`."
    player.game.undo(1)
    assert player.take("leave this branch").notes[0] == "`q` fits in this branch: `c`."


def test_any_one_of_very_many_steps_is_a_few_choices_away():
    known = " | ".join(f"?knows(k{n})" for n in range(100))
    rule = "triple: ?knows(X) | ?knows(Y) | ?knows(Z) o- sent(X, Y, Z)."
    player = Player(f"{rule} goal {known}.")
    assert [each["note"] for each in player.view["choices"]] == ["over 16 ways"]
    player.take("triple", "sent(k7, Y, Z)", "more…", "more…", "sent(k7, k99, Z)", "k99, k0)")
    assert player.state.endswith("sent(k7, k99, k0)")


def test_a_rule_that_is_too_costly_to_try_is_not_said_to_be_blocked():
    atoms = " | ".join(f"p({n})" for n in range(100))
    player = Player(f"r: p(X) | p(Y) | p(Z) | q(X, Y, Z) o- a. goal {atoms} | q(99, 98, 97).")
    assert (player.blocked, player.notes) == ({}, [])


def test_a_step_is_found_in_a_state_that_is_larger_than_the_effort():
    atoms = " | ".join(f"p({n})" for n in range(5000))
    player = Player(f"r: p(X) | q(X) o- a when no b. goal {atoms} | q(4999).")
    assert player.take("r:", "p(4999)").state.endswith(" | a")


def test_lowes_attack_can_be_played():
    player = Player((DATA / "protocols/conditions/nspk_agreement.lo").read_text(encoding="utf-8"))
    to_e, to_b = "aenc(pk(e1), ", "aenc(pk(a2), "
    player.take("new_honest", "new_honest", "new_corrupt", "a1:", "a_waits(a1, e1", "adec")
    player.take("pk:", "pk(a2)", "aenc:", "aenc(pk(a2), M)", f"{to_b}pair(na1, a1))", "b1:", "a2:")
    player.take(f"{to_e}nb1)) | ?knows(sk", "aenc:", f"{to_b}M)", f"{to_b}nb1)", "b2:")
    assert player.notes[0].startswith("`agreement` is broken")


def test_undo_redo_and_a_choice_that_comes_late():
    player = Player("r: a o- a | b. goal a.")
    (late,) = player.choices.values()
    player.take("r:", "r:", "r:").game.undo(2)
    player.game.choose(late)
    assert player.state == "a | b"
    player.game.redo(1)
    assert player.state == "a | b^2"
    assert not player.take("r:").view["canRedo"]


def test_chance_stops_where_a_property_fits():
    player = Player("a o- a | b. b^3 o- top. goal a.")
    player.game.let_chance(10)
    assert player.state == "a | b^3"


@pytest.mark.parametrize(
    "spec", [FLAWED_LOCK, "a o- b & c. c o- d & e. invariant e o- top. goal z & a."]
)
def test_play_starts_from_each_step_of_a_trace_and_redo_follows_it(spec):
    _, analysis = opened(spec, ())
    derivation = analysis.derivation(analysis.failures[0])
    for index, step in enumerate(derivation.steps, -1):
        player = Player(spec)
        player.game.take_up(derivation.proof, index)
        assert player.state == derivation.state(step.firing.before)
        player.game.redo(100)
        assert player.view["notes"][0]["tone"] == "bad"
