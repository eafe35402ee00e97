"""The trace in the split, in the quickfix list and in a file."""

import json
from textwrap import dedent

import pytest

from tests.neovim.editor import FLAWED_LOCK, TYPE_THE_REPAIR, eventually

RELAY = "make: init o- forall N. a(N) | c.\npass: a(X) o- b(X).\nbad: b(X) o- top.\ngoal init.\n"


def show(nvim, source, state):
    """Opens the split on the last line, and gives what stands under its heading."""
    nvim.open(source, state)
    nvim.type("G:LoTrace<CR>")
    lines = eventually(nvim.lines, lambda lines: len(lines) > 3)
    return lines[lines.index("") + 1 :]


def check(nvim, source, state, expected):
    assert dedent("\n".join(show(nvim, source, state))) == dedent(expected).strip("\n")


def quickfix(nvim):
    return [(entry["lnum"], entry["text"]) for entry in nvim.call("getqflist")]


def test_a_step_shows_what_it_changes(nvim):
    expected = """
            start
            = init
         1. make  N = n1 (fresh)
            - init
            + a(n1) | c
         2. pass  X = n1
            - a(n1)
            + b(n1)
          ✗ bad  X = n1
            fits b(n1)
    """
    check(nvim, RELAY, "failed", expected)
    assert nvim.highlighted("LoConsumed")[1].strip() == "- a(n1)"
    assert nvim.highlighted("LoProduced")[-1].strip() == "+ b(n1)"


def test_a_step_shows_what_it_reads_and_rewrites(nvim):
    source = """go: s o- forall M, N. ?on | new(N) | old(M).
        age: ?on | new(N) o- done(N) when no done(_) each old(M) o- gone(M) when M < N.
        bad: gone(_) o- top.
        goal s | old(0)."""
    expected = """
            start
            = s | old(0)
         1. go  M = m1 (fresh), N = n1 (fresh)
            - s
            + ?on | new(n1) | old(m1)
         2. age  N = n1
            reads ?on
            when no done(_)
            - new(n1)
            each old(0) → gone(0)
            each old(m1) → gone(m1)
            + done(n1)
          ✗ bad
            fits gone(0)
            order m1 < n1
    """
    check(nvim, source + "\n", "failed", expected)


def test_with_makes_branches(nvim):
    expected = """
            start
            = s | c
         1. fork
            - s
            + p  → branch 1
            + q  → branch 2

          & branch 1
              = c | p
            ✓ left
              fits p

          & branch 2
              = c | q
            ✓ right
              fits q
    """
    source = "fork: s o- p & q.\nleft: p o- top.\nright: q o- top.\nprove s | c.\n"
    check(nvim, source, "passed", expected)


def test_a_safe_goal_shows_reasons_and_levels(nvim):
    show(nvim, "go: init o- a.\nbad: a | a o- top.\ngoal init.\n", "passed")
    lines = eventually(nvim.lines, lambda lines: "  level 2" in lines)
    assert lines[lines.index("Why") + 1].startswith("  • ")
    nvim.type("/level 2<CR>j")
    assert nvim.call("getline", ".").endswith("by go")
    eventually(lambda: nvim.highlighted("LoFiring", "spec.lo"), ["go: init o- a."])


def test_stepping_from_the_spec_stops_at_both_ends(nvim):
    show(nvim, RELAY, "failed")
    nvim.command("wincmd p")
    for command, labels in [("9LoNext", ["bad"]), ("LoPrevious", ["pass"]), ("9LoPrevious", [])]:
        nvim.command(command)
        assert [clause.split(":")[0] for clause in nvim.highlighted("LoFiring")] == labels


def test_the_split_follows_edits_and_leaves_the_cursor_alone(nvim):
    show(nvim, RELAY, "failed")
    nvim.type("2]]<C-w>pggO% Note.<Esc>")
    eventually(lambda: nvim.highlighted("LoFiring"), ["pass: a(X) o- b(X)."])
    assert nvim.call("line", ".") == 1
    nvim.type("Go(<Esc>")
    eventually(lambda: nvim.lines("lo://trace")[0], "No verdict")
    assert nvim.highlighted("LoFiring") == []
    nvim.type("u")
    eventually(lambda: nvim.highlighted("LoFiring"), ["pass: a(X) o- b(X)."])
    nvim.type("<C-w>pq")
    assert nvim.highlighted("LoFiring") == []


def test_nothing_looks_current_until_the_server_answers(nvim):
    show(nvim, RELAY, "failed")
    nvim.type("]]:LoQuickfix<CR><C-w>t")
    eventually(lambda: len(quickfix(nvim)), 3)
    with nvim.server_paused():
        nvim.type("ggdd")
        eventually(nvim.screen, lambda screen: "Outdated: checking…" in screen)
        assert nvim.state() == "checking"
        assert nvim.lenses() == {}
        assert nvim.highlighted("LoFiring") == []
        assert quickfix(nvim) == [(0, "The trace is outdated.")]
    eventually(lambda: nvim.lines("lo://trace")[0], lambda title: "not provable" in title)


def test_the_split_outlives_its_spec_as_outdated(nvim):
    show(nvim, RELAY, "failed")
    nvim.command("bwipeout spec.lo")
    eventually(nvim.screen, lambda screen: "Outdated" in screen)
    nvim.type("]]<CR>q")


def test_the_quickfix_list_steps_through_the_clauses(nvim):
    nvim.open(RELAY, "failed")
    nvim.command("LoQuickfix")
    steps = [
        (1, "1. make: init → a(n1) | c"),
        (2, "2. pass: a(n1) → b(n1)"),
        (3, "✗ bad: b(n1)"),
    ]
    eventually(lambda: quickfix(nvim), steps)
    nvim.type("]q")
    assert nvim.call("getline", ".") == "pass: a(X) o- b(X)."
    nvim.type("ggO<Esc>")
    eventually(lambda: quickfix(nvim), [(line + 1, text) for line, text in steps])
    assert nvim.call("getqflist", {"idx": 0})["idx"] == 2


def test_another_quickfix_list_is_left_alone(nvim):
    nvim.open(FLAWED_LOCK, "failed")
    nvim.command("LoQuickfix | wincmd p | vimgrep /mutex/ %")
    found = quickfix(nvim)
    nvim.type(TYPE_THE_REPAIR)
    eventually(nvim.state, "passed")
    eventually(nvim.lenses)
    assert quickfix(nvim) == found


def test_names_are_shown_as_typed(nvim):
    name = "'%{execute(\"q\")}%#Error# `x` <CR>|\\u{1b}[1m'"
    lines = show(nvim, f"{name} o- top.\ngoal {name}.\n", "failed")
    assert f"    = {name}" in lines
    assert nvim.highlighted("LoCode")[0] == f"``{name}``"
    shown = nvim.lua("""
        local line = "%{%v:lua.require'lo'.statusline()%}"
        return vim.api.nvim_eval_statusline(line, { maxwidth = 500 }).str
    """)
    assert shown == "✗ " + nvim.lua("return require('lo').status().text")
    assert name in shown


def test_export_takes_an_odd_path_and_replaces_only_when_told(nvim):
    nvim.open(RELAY, "failed")
    path = nvim.folder / "a b%#$HOME|é.json"
    export = nvim.call("fnameescape", path.name)
    path.write_text("mine")
    nvim.command(f"LoExport {export}")
    assert "exists" in nvim.notices()[0]
    assert path.read_text() == "mine"
    nvim.command(f"LoExport! {export}")
    eventually(lambda: nvim.notices()[1:], [f"lo-lsp: Wrote {path.name}"])
    assert "pass" in json.dumps(json.loads(path.read_text()))


@pytest.mark.parametrize(
    ("name", "start"), [("run.mmd", "sequenceDiagram"), ("run.itf.json", '{"#meta"')]
)
def test_the_name_of_the_file_chooses_the_format(nvim, name, start):
    nvim.open(RELAY, "failed")
    nvim.command(f"LoExport {name}")
    eventually(nvim.notices)
    assert (nvim.folder / name).read_text().startswith(start)


@pytest.mark.parametrize(
    ("source", "state", "name", "reason"),
    [
        (RELAY, "failed", "run.png", "must end in .txt"),
        (RELAY, "failed", "missing/run.svg", "was not written"),
        ("a o- top.\ngoal b.\n", "passed", "run.tex", "no trace to export"),
    ],
)
def test_a_refused_export_says_why(nvim, source, state, name, reason):
    nvim.open(source, state)
    nvim.command(f"LoExport {name}")
    assert reason in eventually(nvim.notices)[0]
    assert not (nvim.folder / name).exists()
