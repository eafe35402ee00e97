"""The server's edits and ranges land on the text that they were made for."""

import pytest

from tests.neovim.editor import FLAWED_LOCK, eventually


@pytest.mark.parametrize("before", ["", "Go<Esc>", ":saveas other.lo<CR>"])
def test_an_action_for_an_older_text_is_not_applied(nvim, before):
    nvim.open(FLAWED_LOCK, "failed")
    nvim.type(f"{before}11G")
    nvim.offer("forall X")
    nvim.type("ggO% One more line.<Esc>")
    edited = nvim.lines()
    nvim.choose()
    assert nvim.lines() == edited


def test_an_action_is_not_applied_after_the_file_is_reloaded(nvim):
    path = nvim.open(FLAWED_LOCK, "failed")
    nvim.type("11G")
    nvim.offer("forall X")
    path.write_text(f"% One more line.\n{FLAWED_LOCK}")
    nvim.command("checktime")
    eventually(nvim.lenses, lambda lenses: list(lenses) == [12, 14])
    nvim.choose()
    assert nvim.lines() == path.read_text().splitlines()


def test_an_action_is_applied_after_a_write(nvim):
    nvim.open(FLAWED_LOCK, "failed")
    nvim.type("Go<Esc>:write | set filetype=lo<CR>11G")
    nvim.offer("forall X")
    nvim.choose()
    eventually(nvim.state, "passed")


def test_rename_and_format_add_no_lines_to_a_crlf_file(nvim):
    path = nvim.open("% Note.\r\ninit   o-  a.\r\n\r\n\r\na|a o- top.\r\ngoal init.\r\n", "passed")
    nvim.type("5G0:lua vim.lsp.buf.rename('busy')<CR>")
    eventually(nvim.lines, lambda lines: "busy|busy o- top." in lines)
    nvim.command("lua vim.lsp.buf.format({ timeout_ms = 60000 })")
    nvim.command("write")
    tidy = b"% Note.\r\ninit o- busy.\r\n\r\nbusy | busy o- top.\r\ngoal init.\r\n"
    assert path.read_bytes() == tidy


def test_emoji_shift_no_range(nvim):
    nvim.open("init o- '😀😀'. go: '😀😀' o- p. bad: p o- top.\ngoal init.\n", "failed")
    assert nvim.errors() == ["bad: p o- top."]
    nvim.type("0fp:lua vim.lsp.buf.rename('q')<CR>")
    eventually(lambda: nvim.lines()[0], "init o- '😀😀'. go: '😀😀' o- q. bad: q o- top.")
    nvim.command("LoTrace")
    eventually(nvim.lines, lambda lines: " 2. go" in lines)
    nvim.type("2]]")
    assert nvim.highlighted("LoFiring", "spec.lo") == ["go: '😀😀' o- q."]


def test_formatting_moves_no_sign_or_mark_between_its_changes(nvim):
    nvim.open("init  o-  a.\nbad: b o- top.\ngoal  init.\n", "passed")
    nvim.lua("""
        local options = { sign_text = "!", invalidate = true }
        _G.mine = vim.api.nvim_create_namespace("mine")
        vim.api.nvim_buf_set_extmark(0, mine, 1, 5, options)
        vim.lsp.buf.format({ timeout_ms = 60000 })
    """)
    assert nvim.lines() == ["init o- a.", "bad: b o- top.", "goal init."]
    assert nvim.lua("return vim.api.nvim_buf_get_extmark_by_id(0, mine, 1, {})") == [1, 5]
