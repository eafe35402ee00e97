from typing import NamedTuple

import pytest

from lo_lsp.cli.main import run


class Ran(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def lo_lsp(tmp_path, monkeypatch, capsys):
    """Runs a command in a scratch folder that holds the given files."""
    monkeypatch.chdir(tmp_path)

    def ran(*arguments, files=None):
        for name, content in (files or {}).items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        status = run(list(arguments))
        return Ran(status, *capsys.readouterr())

    return ran
