"""From a flawed lock to a safe one, as a user gets there."""

import re

from tests.neovim.editor import FLAWED_LOCK, TYPE_THE_REPAIR, eventually
from tests.specs import DATA

MUTEX, GOAL = 11, 13


def test_typing_forall_clears_the_error(nvim):
    nvim.open(FLAWED_LOCK, "failed")
    assert nvim.errors() == ["mutex: use(X) | use(X) o- top."]
    assert nvim.lenses()[GOAL].startswith("goal `init` provable")
    assert "goal `init` provable" in nvim.screen()

    nvim.type(f"{MUTEX}GK")
    hover = eventually(lambda: nvim.lua("return vim.b.lsp_floating_preview"))
    lines = nvim.lines(nvim.call("winbufnr", hover))
    assert [line[0] for line in lines if line[1:3] == ". "] == list("12345678")

    nvim.type(TYPE_THE_REPAIR)
    eventually(nvim.lenses, lambda seen: "goal `init` not provable" in seen.get(GOAL, ""))
    assert nvim.errors() == []
    assert nvim.state() == "passed"


def test_step_through_the_trace_then_repair_and_add_an_invariant(nvim):
    nvim.open(FLAWED_LOCK, "failed")
    nvim.type(f"{GOAL}G:lua vim.lsp.codelens.run()<CR>")
    eventually(nvim.lines, lambda lines: "    start" in lines)
    nvim.type("8]]")
    assert "step 8 of 8" in nvim.screen()
    assert nvim.highlighted("LoFiring", "spec.lo")[0].startswith("acquire:")
    nvim.type("]]<CR>")
    assert (nvim.call("bufname")[-7:], nvim.call("line", ".")) == ("spec.lo", MUTEX)

    nvim.offer(r"\v.*forall X\.&.*add_resource")
    nvim.choose()
    eventually(nvim.lenses, lambda seen: "goal `init` not provable" in seen.get(GOAL, ""))
    assert nvim.lines()[2] == "add_resource: init o- init | forall X. m(X, unlocked)."
    assert nvim.errors() == []
    eventually(lambda: nvim.lines("lo://trace")[0], lambda title: "not provable" in title)

    nvim.type(f"{GOAL}G")
    nvim.offer("^Add invariant")
    nvim.choose()
    line = eventually(lambda: nvim.call("search", "^invariant ", "nw"))
    eventually(nvim.lenses, lambda seen: seen.get(line, "").endswith(" holds"))
    assert nvim.state() == "passed"


def steps_of(nvim, protocol):
    nvim.open((DATA / "protocols" / protocol).read_text(encoding="utf-8"), "failed")
    nvim.type(":LoTrace<CR>")
    lines = eventually(nvim.lines, lambda lines: any(line.strip() == "start" for line in lines))
    nvim.type("<C-W>p")
    return " ".join(re.findall(r"^ *(?:\d+\.|✗) (\w+)", "\n".join(lines), re.MULTILINE))


def becomes_safe(nvim):
    eventually(lambda: nvim.lines("lo://trace")[0], lambda title: "not provable" in title)
    eventually(nvim.state, "passed")
    return nvim.errors() == []


def test_the_bakery_must_wait_for_those_who_are_choosing(nvim):
    assert re.search("enter .*enter mutex$", steps_of(nvim, "conditions/bakery_flawed.lo"))
    nvim.type("gg/no (waiting<CR>ino choosing(_), <Esc>")
    assert becomes_safe(nvim)


def test_lowes_attack_goes_when_the_responder_names_itself(nvim):
    assert re.search("a1 .*adec .*b1 .*a2 .*adec .*secrecy$", steps_of(nvim, "terms/nspk.lo"))
    nvim.type(":%s/pair(Na, Nb)/pair(Na, pair(Nb, B))/<CR>")
    assert becomes_safe(nvim)
