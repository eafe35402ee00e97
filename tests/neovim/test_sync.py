"""The server's text is the buffer's, with the plugin and with Neovim's own client alone."""

import pytest

from tests.neovim.editor import Neovim, eventually

MIXED = "init o- lock.\r\nbad: mock o- top.\ngoal init.\n"


@pytest.fixture(scope="module", params=["plugin", "bare"])
def _editor(request, tmp_path_factory, _shared_neovim):
    if request.param == "plugin":
        yield _shared_neovim
        return
    home = tmp_path_factory.mktemp("home")
    with Neovim(home, plugin=home) as neovim:
        neovim.lua("""
            vim.filetype.add({ extension = { lo = "lo" } })
            vim.lsp.config("bare", { cmd = { "lo-lsp", "serve" }, filetypes = { "lo" } })
            vim.lsp.enable("bare")
        """)
        yield neovim


@pytest.fixture
def editor(_editor, tmp_path):
    _editor.folder = tmp_path
    yield _editor
    _editor.command("new | only! | 2,$bwipeout!")


def codes(editor):
    return editor.lua("return vim.tbl_map(function(d) return d.code end, vim.diagnostic.get(0))")


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        (MIXED, "J:s/mock/lock<CR>"),
        (MIXED.replace("\r\n", "\r\rp o- p.\n"), ":%s/mock/lock<CR>"),
        (MIXED.replace("\r", ""), "ggO%<C-V><C-M>%<Esc>:%s/mock/lock<CR>"),
        (MIXED.replace("\r", ""), ':call append(0, "% \\xff") | %s/mock/lock<CR>'),
    ],
)
def test_the_error_is_that_of_the_buffer_and_in_its_place(editor, text, keys):
    editor.edit(text)
    eventually(lambda: "never-produced" in codes(editor))
    editor.type(keys)
    eventually(lambda: "unsafe-reachable" in codes(editor))
    assert editor.errors() == ["bad: lock o- top."]


def test_saved_specs_are_searched(editor):
    (editor.folder / "saved.lo").write_text("mutex: use^2 o- top.\n")
    editor.edit(MIXED)
    eventually(lambda: codes(editor))
    (symbol,) = editor.lua("""
        local client = vim.lsp.get_clients({ bufnr = 0 })[1]
        return client:request_sync("workspace/symbol", { query = "mutex" }, 60000, 0).result
    """)
    assert symbol["location"]["uri"] == (editor.folder / "saved.lo").as_uri()
