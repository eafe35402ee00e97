"""The executable as a whole process."""

import signal
import subprocess
import sys

import pytest

from tests.specs import DATA, ENDLESS, FIXED_LOCK

LO_LSP = [sys.executable, "-m", "lo_lsp"]
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}


def imported_by(*arguments):
    ran = subprocess.run([sys.executable, "-X", "importtime", *LO_LSP[1:], *arguments], **PIPES)
    assert ran.returncode == 0
    return ran.stderr.decode()


def test_check_loads_no_server_and_certify_no_search(tmp_path):
    spec, certificate = DATA / "conformance" / "lock_fixed.lo", tmp_path / "c.json"
    imported = imported_by("check", spec, "--certificate", certificate)
    assert not [name for name in ("pygls", "numpy", "ide.export") if name in imported]
    imported = imported_by("certify", spec, certificate)
    assert "semantics.kernel" in imported
    assert "highspy" not in imported
    assert "semantics.search" not in imported


def test_standard_input():
    ran = subprocess.run([*LO_LSP, "check", "-"], input=FIXED_LOCK.encode(), **PIPES)
    assert (ran.returncode, ran.stdout[:27]) == (0, b"-: goal `init` not provable")


def test_a_closed_pipe_ends_it_quietly():
    with subprocess.Popen([*LO_LSP, "check", DATA / "conformance"], **PIPES) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C cannot be sent to one process")
def test_ctrl_c_ends_it_quietly(tmp_path):
    (tmp_path / "a.lo").write_text(FIXED_LOCK)
    (tmp_path / "b.lo").write_text(ENDLESS)
    command = [*LO_LSP, "check", tmp_path, "--timeout", "600"]
    # A job in the background ignores Ctrl-C, and its children would too.
    listen = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    with subprocess.Popen(command, preexec_fn=listen, **PIPES) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == (b"", 130)
