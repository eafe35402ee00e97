import re

import pytest

from tests.neovim.editor import NVIM, Neovim


@pytest.fixture(scope="package", autouse=True)
def _needs_neovim():
    assert NVIM, "Neovim was not found. It comes with the extra `test`."


@pytest.fixture(scope="package")
def _shared_neovim(tmp_path_factory):
    with Neovim(tmp_path_factory.mktemp("home")) as neovim:
        # While one spec stays open, the server keeps its worker warm.
        neovim.open("goal top.\n", "failed", "warm.lo")
        yield neovim


@pytest.fixture
def nvim(_shared_neovim, tmp_path):
    """An empty window in a Neovim whose server is running. Any error message fails the test."""
    neovim = _shared_neovim
    neovim.folder = tmp_path
    neovim.call("chdir", str(tmp_path))
    neovim.command("enew | messages clear | lua notices = {}")
    yield neovim
    neovim.command("tabonly! | new | only! | call setqflist([], 'f') | 2,$bwipeout!")
    assert not re.search(r"Error|\bE\d+:", neovim.call("execute", "messages"))
