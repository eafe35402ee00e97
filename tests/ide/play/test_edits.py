"""A run goes on over edits, and its state can be saved."""

import pytest

from lo_lsp.ide.play.saving import CannotSave
from lo_lsp.semantics.report import Reach
from tests.ide.play.player import Player
from tests.ide.play.test_steps import TO_THE_BAD_STATE
from tests.specs import FLAWED_LOCK, report_of

FLAW, REPAIR = "init | m(X, unlocked)", "init | forall X. m(X, unlocked)"


def test_the_repair_cuts_the_run_short_and_taking_it_back_restores_it():
    player = Player(FLAWED_LOCK).take(*TO_THE_BAD_STATE)
    player.edit(FLAW, REPAIR)
    assert player.notes == [
        "The edited spec allows 7 of the 8 steps: `acquire` lacks `m(x1, unlocked)`."
    ]
    player.edit(REPAIR, FLAW)
    assert player.notes == ["`mutex` is broken: `use(x1)^2`."]


@pytest.mark.parametrize(
    ("old", "new", "state"),
    [
        ("a o- p", "z o- z. a o- p", "r(l) | q(l)"),
        ("X", "Renamed", "r(l) | q(l)"),
        ("second:", "other:", "r(l) | q(l)"),
        ("o- q(X)", "o- q(X) | s", "r(l) | q(l) | s"),
        ("second: p(X)", "second: r(Y) | p(X)", "q(l)"),
        ("a o- p(X).", "a o- p(X) | s.", "r(l) | s | q(l)"),
        ("goal a", "prove z. goal a", "r(l) | q(l)"),
        ("goal a", "goal s | a", "s | r(l) | q(l)"),
    ],
)
def test_steps_are_known_again_after_an_edit(old, new, state):
    player = Player("a o- p(X). second: p(X) o- q(X). q(k) | q(l) o- top. goal a | r(l).")
    player.take("p(l)", "second").edit(old, new)
    assert player.view["title"].endswith("after 2 steps")
    assert player.state == state


def test_a_run_stops_before_a_rule_that_is_gone():
    player = Player("x: a o- b. y: b o- c. goal a.").take("x:", "y:")
    player.edit("y: b o- c.", "")
    assert player.state == "b"
    assert player.notes[0] == "The edited spec allows 1 of the 2 steps: what came next is gone."


def test_a_name_keeps_its_place_between_others_over_an_edit():
    spec = "r: p(A, B) o- q(A, X, B) when A < X, X < B. goal forall A, B. p(A, B)."
    player = Player(spec).take("r:")
    player.edit("r:", "z o- z. r:")
    assert player.state == "q(a1, x1, b1)"


def test_an_edit_that_changes_no_meaning_leaves_the_steps_to_redo():
    player = Player("r: a o- b. goal a.").take("r:")
    player.game.undo(1)
    player.edit("r:", "% A comment.\nrenamed:")
    assert (player.view["canRedo"], list(player.choices)) == (True, ["renamed: a o- b"])


@pytest.mark.parametrize(
    ("spec", "statement"),
    [
        ("r: a o- b^2 | c(k).", "played: b^2 | c(k)"),
        ("r: a o- bot.", "played: bot"),
        ("played: z o- z. r: a o- forall N, M. p(N) | q(M).", "played_2: p(_) | q(_)"),
        ("r: a o- forall N, M. p(N) | p(M).", "played: p(N1) | p(M1) when N1 != M1"),
        ("r: a o- forall N. p(N) | ?'Q r'(f(N)).", "played: p(N1) | ?'Q r'(f(N1))"),
        (
            "r: a o- forall N, M. p(M) | q(N). p(X) | q(Y) o- z when X < Y.",
            "played: p(M1) | q(N1) when N1 < M1",
        ),
    ],
)
def test_a_saved_state_is_reachable(spec, statement):
    saved = Player(f"{spec}\ngoal a.").take("r:").saved()
    assert saved == f"{spec}\ngoal a.\nreachable {statement}.\n"
    assert [*report_of(saved).statuses.values()][-1].reach is Reach.REACHABLE


def test_a_state_of_a_prove_is_not_saved():
    with pytest.raises(CannotSave, match="from a `goal`"):
        Player("prove a.").saved()
