"""The play split, by keyboard."""

import re

from tests.neovim.editor import FLAWED_LOCK, TYPE_THE_REPAIR, eventually

PLAY = "lo://play"


def page(nvim):
    return "\n".join(nvim.lines(PLAY))


def take(nvim, *steps):
    """Typed in one go: each key acts on the page that the one before it gave."""
    nvim.type("".join(rf"gg/^Possible<CR>/\V{step}<CR><CR>" for step in steps))


def test_the_flawed_lock_is_played_into_its_bad_state_then_repaired_and_played_on(nvim):
    nvim.open(FLAWED_LOCK, "failed")
    nvim.type(":LoPlay<CR>")
    assert re.search(r"acquire +lacks `wait\(X\) \| m\(X, unlocked\)`", page(nvim))
    take(nvim, "add_process", "add_process", "add_resource", "m(x1, unlocked)")
    take(nvim, "o- wait(x1)", "o- wait(x1)", "acquire", "acquire")
    assert "✗ `mutex` is broken: `use(x1)^2`." in nvim.screen()
    eventually(lambda: page(nvim), lambda text: re.search(r"8\. acquire(.|\n)*✗ mutex", text))

    nvim.type(f"<C-W>p{TYPE_THE_REPAIR}<C-W>p")
    eventually(lambda: page(nvim), lambda text: "allows 7 of the 8 steps: `acquire` lacks" in text)
    take(nvim, "release", "acquire")
    assert nvim.lines(PLAY)[0] == "Playing `init`, after 9 steps"
    assert "broken" not in page(nvim)

    nvim.type("s")
    assert "\nreachable played: init | " in "\n".join(nvim.lines("spec.lo"))
    eventually(lambda: page(nvim), lambda text: "✓ `played` is reached" in text)


def test_undo_redo_chance_and_restart_take_counts(nvim):
    nvim.open("r: a o- a | b.\nbad: z o- top.\ngoal a.\n", "passed")
    for keys, state in [
        (":LoPlay<CR><CR><CR>", "a | b^2"),
        ("5c", "a | b^7"),
        ("3u<C-R>", "a | b^5"),
        ("q:LoPlay<CR><BS>", "a | b^4"),
        ("R", "a"),
    ]:
        nvim.type(keys)
        assert nvim.lines(PLAY)[1].strip() == state
    assert nvim.highlighted("LoFiring", "spec.lo") == ["r: a o- a | b."]


def test_a_group_opens_and_closes(nvim):
    nvim.open("r: p(X) o- q(X).\nz o- top.\ngoal p(1) | p(2) | p(3) | p(4) | p(5).\n", "passed")
    nvim.type(":LoPlay<CR>")
    assert nvim.call("getline", ".").endswith("5 ways ›")
    nvim.type("<CR><BS><CR>jj<CR>")
    assert nvim.lines(PLAY)[1].endswith("| q(3)")


def test_play_goes_on_from_a_step_of_the_trace(nvim):
    nvim.open(FLAWED_LOCK, "failed")
    nvim.type(":LoTrace<CR>")
    eventually(nvim.lines, lambda lines: "    start" in lines)
    nvim.type("7]]p")
    assert nvim.lines()[0] == "Playing `init`, after 7 steps"
    nvim.type("<C-R>")
    assert "`mutex` is broken" in page(nvim)
    assert nvim.call("winnr", "$") == 2


def test_the_played_run_is_exported(nvim):
    nvim.open("r: a o- b.\nbad: z o- top.\ngoal a.\n", "passed")
    nvim.type(":LoPlay<CR><CR>:LoExport run.txt<CR>")
    eventually(nvim.notices, lambda notices: "Wrote run.txt" in str(notices))
    assert "1. r: a o- b" in (nvim.folder / "run.txt").read_text(encoding="utf-8")


def test_a_syntax_error_holds_play_up_and_loses_nothing(nvim):
    nvim.open("r: a o- b.\nbad: z o- top.\ngoal a.\n", "passed")
    nvim.type(":LoPlay<CR><CR><C-W>pA)<Esc>")
    eventually(nvim.screen, lambda screen: "when the errors in the spec are fixed" in screen)
    nvim.type("u")
    eventually(lambda: nvim.highlighted("LoProduced", PLAY), lambda atoms: "b" in atoms)
    assert "• No step is possible." in page(nvim)
