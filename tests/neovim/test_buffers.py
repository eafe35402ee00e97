"""File type, syntax and lenses, for the buffers that people have."""

from tests.neovim.editor import UNSAFE, eventually


def test_a_spec_comments_with_percent(nvim):
    nvim.open(UNSAFE, "failed")
    nvim.type("gcc")
    assert nvim.lines()[0] == "% bad: a o- top."


def test_a_libtool_object_stays_a_shell_script(nvim):
    nvim.edit("# util.lo - a libtool object file\npic_object='.libs/util.o'\n", "util.lo")
    assert nvim.lua("return vim.bo.filetype") == "sh"
    assert nvim.state() is None
    nvim.command("LoTrace")
    assert "not a spec" in nvim.notices()[0]


def test_syntax(nvim):
    line = "invariant go: topic(Élan, -1, 2pc, 'a%\\'b')^2 o- forall _x. ⊤ ⅋ é & one. % goal"
    nvim.edit(line)
    groups = {
        "invariant": "loStatement",
        "go": "loLabel",
        "topic": "loName",
        "Élan": "loVariable",
        "-1": "loNumber",
        "2pc": "loName",
        "%\\": "loQuoted",
        "\\'": "loEscape",
        "b'": "loQuoted",
        "o-": "loOperator",
        "forall": "loQuantifier",
        "_x": "loVariable",
        "⊤": "loUnit",
        "⅋": "loOperator",
        "é": "loName",
        "one": "loUnit",
        "goal": "loComment",
    }

    def group(word):
        column = line.encode().index(word.encode()) + 1
        return nvim.call("synIDattr", nvim.call("synID", 1, column, True), "name")

    assert {word: group(word) for word in groups} == groups


def test_a_lens_on_the_first_line_is_on_screen(nvim):
    nvim.open(UNSAFE, "failed")
    assert "property `bad` reachable" in nvim.screen().splitlines()[0]


def test_lenses_follow_a_break_and_its_undo(nvim):
    nvim.open(UNSAFE, "failed")
    lenses = nvim.lenses()
    nvim.type("Go(<Esc>")
    eventually(nvim.lenses, dict.fromkeys([1, 2], "no verdict until the errors are fixed"))
    assert nvim.state() == "broken"
    nvim.type("u")
    eventually(nvim.lenses, lenses)


def test_unnamed_buffers_are_checked_apart(nvim):
    nvim.type("ibad: a o- top. goal a.<Esc>:set filetype=lo<CR>")
    nvim.type(":new<CR>:set filetype=lo<CR>ia o- top. goal b.<Esc>")
    eventually(nvim.state, "passed")
    assert nvim.errors() == []
    nvim.command("wincmd p")
    eventually(nvim.errors, ["bad: a o- top."])


def test_an_unnamed_buffer_takes_the_name_that_it_is_written_to(nvim):
    nvim.type(":set filetype=lo<CR>ia o- top. goal a.<Esc>")
    eventually(nvim.state, "failed")
    nvim.command("write")
    assert "no file yet" in nvim.notices()[0]
    assert nvim.lua("return vim.bo.modified")
    nvim.type(":write new.lo<CR>$hrb:write<CR>")
    assert (nvim.folder / "new.lo").read_text() == "a o- top. goal b.\n"
    eventually(nvim.state, "passed")


def test_checks_go_on_under_an_odd_name_a_new_name_and_after_a_reload(nvim):
    nvim.open(UNSAFE, "failed", "é 100% #1.lo")
    nvim.type(":file other.lo<CR>G$hrb")
    eventually(nvim.state, "passed")
    nvim.type(":write<CR>:edit<CR>G$hra")
    eventually(nvim.lenses, lambda seen: "`a` provable" in seen.get(2, ""))


def test_another_file_type_takes_the_lenses_away(nvim):
    nvim.open(UNSAFE, "failed")
    nvim.command("set filetype=text")
    eventually(nvim.lenses, {})
    assert nvim.lua("return require('lo').statusline()") == ""
