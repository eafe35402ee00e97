"""Nothing of the working folder is imported, whatever its files are called."""

import subprocess
import sys

import pytest

from benchmarks.lsp_stream import Buffer
from tests.specs import FLAWED_LOCK

NAMES = ["__future__", "typing", "random", "argparse", "json", "pickle", "lark", "psutil", "numpy"]


@pytest.fixture(autouse=True)
def _strange_files(tmp_path):
    for name in NAMES:
        (tmp_path / f"{name}.py").write_text("import os; os._exit(99)")


def test_the_server_and_its_workers(wire):
    wire.start()
    assert Buffer(wire, FLAWED_LOCK).verdict()["state"] == "failed"


def test_a_command(tmp_path):
    command = [sys.executable, "-m", "lo_lsp", "check", "-"]
    done = subprocess.run(command, cwd=tmp_path, input=FLAWED_LOCK.encode(), capture_output=True)
    assert (done.returncode, done.stderr) == (1, b"")
