"""Finding, configuring and losing the server, each in a Neovim of its own."""

import re
import shutil
from pathlib import Path

from tests.neovim.editor import PLUGIN, SERVER, UNSAFE, Neovim, eventually
from tests.specs import ENDLESS


def health(nvim):
    nvim.command("checkhealth lo")
    report = "\n".join(nvim.lines())
    nvim.command("bwipeout")
    return report


def link_server(folder):
    folder.mkdir(parents=True)
    (folder / Path(SERVER).name).symlink_to(SERVER)


def test_a_missing_server_is_named_and_can_then_be_configured(tmp_path):
    with Neovim(tmp_path, shutil.copytree(PLUGIN, tmp_path / "plugin"), search_path="") as nvim:
        nvim.edit(UNSAFE)
        assert "`lo-lsp` is not on PATH. Install it" in eventually(nvim.notices)[0]
        assert "ERROR `lo-lsp` is not on PATH" in health(nvim)

        link_server(tmp_path / "my tools")
        config = {"cmd": ["~/my tools/lo-lsp", "serve"], "settings": {"lo": {"checkOn": "demand"}}}
        nvim.lua("vim.lsp.config('lo', ...)", config)
        nvim.command("LoRestart")
        eventually(nvim.state, "idle")
        nvim.command("LoCheck")
        eventually(nvim.state, "failed")
        report = health(nvim)
        assert re.search(r"OK lo-lsp \d.*my tools", report)
        assert "ERROR" not in report and "WARNING" not in report


def test_the_clones_server_is_found_and_its_death_leaves_no_verdict(tmp_path):
    link_server(tmp_path / "clone/.venv/bin")
    plugin = shutil.copytree(PLUGIN, tmp_path / "clone/neovim")
    with Neovim(tmp_path, plugin, search_path="") as nvim:
        nvim.open(UNSAFE, "failed")
        nvim.server().kill()
        eventually(nvim.lenses, {})
        assert (nvim.state(), nvim.errors()) == (None, [])
        nvim.command("LoRestart")
        eventually(nvim.lenses, lambda seen: "provable" in seen.get(2, ""))


def test_a_check_is_run_longer_and_stopped(nvim):
    def set_timeout(seconds):
        nvim.lua(
            "vim.lsp.get_clients()[1]:notify('workspace/didChangeConfiguration', ...)",
            {"settings": {"lo": {"timeout": seconds}}},
        )

    def wait_for(words):
        eventually(nvim.lenses, lambda seen: words in seen.get(6, ""))

    set_timeout(0.01)
    try:
        nvim.open(ENDLESS, "unknown")
        wait_for("0.01 s")
        nvim.command("LoRunLonger")
        wait_for("0.04 s")
        nvim.type("G:lua vim.lsp.codelens.run()<CR>")
        wait_for("0.16 s")
    finally:
        set_timeout(600)
    wait_for("checking")
    nvim.command("LoStop")
    wait_for("stopped")


def test_help_covers_each_command_and_its_links_resolve(nvim):
    manual = shutil.copytree(PLUGIN / "doc", nvim.folder / "doc")
    nvim.lua("vim.cmd.helptags(vim.fn.fnameescape(...))", str(manual))
    assert (manual / "tags").read_text() == (PLUGIN / "doc/tags").read_text()
    builtin = Path(nvim.lua("return vim.env.VIMRUNTIME")) / "doc"
    tags = {
        line.split("\t")[0]
        for folder in (manual, builtin)
        for line in (folder / "tags").read_text(encoding="utf-8").splitlines()
    }
    commands = {f":{name}" for name in nvim.call("getcompletion", "Lo", "command")}
    links = set(re.findall(r"\|(\S+)\|", (manual / "lo.txt").read_text(encoding="utf-8")))
    assert ":LoTrace" in commands
    assert commands | links <= tags
