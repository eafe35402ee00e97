"""From a flawed lock to a safe one, as a user gets there."""

from tests.neovim.editor import FLAWED_LOCK, TYPE_THE_REPAIR, eventually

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
