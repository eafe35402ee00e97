"""Workers that die, run long or pile up, and editors that vanish."""

import asyncio
import json
import subprocess
import sys
import time

import psutil
import pytest
from lsprotocol import types

from lo_lsp.semantics.budget import Budget, Meter
from lo_lsp.semantics.logic.formulas import Program
from lo_lsp.semantics.verdicts.program import check
from lo_lsp.server.workers.handle import Job, Worker
from lo_lsp.server.workers.messages import Request, Warm
from lo_lsp.server.workers.pool import MOST_WORKERS, Pool
from tests.server.editor import PATIENCE, SERVER, Buffer, configure
from tests.specs import ENDLESS, FIXED_LOCK, FLAWED_LOCK, ROOT


def workers(client):
    return [p for p in psutil.Process(client._server.pid).children() if is_alive(p)]


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


async def eventually(condition):
    async with asyncio.timeout(PATIENCE):
        while not condition():
            await asyncio.sleep(0.02)


async def running_endlessly(client, name="spec"):
    configure(client, timeout=600)
    begun = len(client.progress_reports)
    spec = Buffer(client, ENDLESS, f"file:///project/{name}.lo")
    await eventually(lambda: len(client.progress_reports) > begun)
    return spec


async def test_a_killed_worker_gives_unknown_and_the_next_edit_works(client):
    spec = await running_endlessly(client)
    (worker,) = workers(client)
    worker.kill()
    status = await spec.verdict()
    assert status.state == "unknown"
    assert "the worker process" in status.text
    await spec.hover("goal")
    await asyncio.sleep(0.2)
    assert workers(client) == []
    spec.edit(0, len(spec.text), FLAWED_LOCK)
    assert (await spec.verdict()).state == "failed"


async def test_running_out_of_memory_is_not_tried_again_and_again(client):
    configure(client, memory=1)
    spec = Buffer(client, ENDLESS)
    assert "memory budget of 1 MB" in (await spec.verdict()).text
    mark = len(client.published)
    spec.edit(0, 0, "% A comment.\n")
    await spec.until(lambda status: not status.busy)
    assert {status.state for status, _ in client.published[mark:]} == {"unknown"}


async def test_an_edit_interrupts_a_long_check_and_its_progress_ends(client):
    spec = await running_endlessly(client)
    assert (await spec.titles())[1] == "checking goal `start`… · stop"
    spec.edit(0, len(spec.text), FIXED_LOCK)
    assert (await spec.verdict()).state == "passed"
    (reports,) = client.progress_reports.values()
    assert isinstance(reports[-1], types.WorkDoneProgressEnd)


async def test_a_check_can_be_stopped_and_run_longer(client):
    spec = await running_endlessly(client)
    await spec.run("lo.stop")
    assert (await spec.verdict()).text == "goal `start` unknown: the check was stopped"
    configure(client, timeout=0.05)
    await spec.until(lambda status: "0.05 s" in status.text)
    lens = (await spec.lenses())[1]
    assert lens.title.endswith("run longer")
    await spec.run(lens.command)
    await spec.until(lambda status: "0.2 s" in status.text)


async def test_endless_checks_starve_no_other_file(client):
    for number in range(MOST_WORKERS + 1):
        await running_endlessly(client, f"endless{number}")
    assert (await Buffer(client, FLAWED_LOCK).verdict()).state == "failed"
    assert len(workers(client)) <= MOST_WORKERS


async def test_a_check_does_not_wait_for_advice_to_stop(monkeypatch):
    """These workers have no process, so one that is cancelled never gets free."""
    monkeypatch.setattr(Worker, "_run", lambda _: asyncio.sleep(0))
    pool, program = Pool(), Program((), ())
    advice = Job(Request(program, Budget(), check(program, Meter(Budget()))), print)
    pool.submit(advice)
    _, spare = pool._workers
    spare._hear(Warm())
    pool.cancel(advice)
    pool.submit(job := Job(Request(program, Budget()), print))
    assert spare.job is job
    pool.close()


async def test_closing_the_last_file_frees_the_workers(client):
    spec = await running_endlessly(client)
    spec.close()
    await eventually(lambda: not workers(client))
    assert (await Buffer(client, FLAWED_LOCK).verdict()).state == "failed"


EDITOR = """
import os, subprocess, sys, time
server = subprocess.Popen(sys.argv[2:], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
server.stdin.write(sys.stdin.buffer.read().replace(b"1234567890", b"%10d" % os.getpid()))
server.stdin.flush()
if sys.argv[1] == "held":
    subprocess.Popen([sys.executable, "-c", "import time; time.sleep(120)"], stdout=server.stdin)
heard = b""
while b"workDoneProgress/create" not in heard:
    heard += server.stdout.read1() or sys.exit()
print(server.pid, flush=True)
time.sleep(120)
"""


def framed(method, params, **more):
    body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


@pytest.mark.parametrize(
    ("victim", "pipe"), [("editor", "closed"), ("editor", "held"), ("server", "closed")]
)
def test_no_process_is_left_after_a_kill_in_mid_check(victim, pipe):
    start = {
        "processId": 1234567890,
        "capabilities": {"window": {"workDoneProgress": True}},
        "initializationOptions": {"settings": {"timeout": 600}},
    }
    item = {"uri": "untitled:1", "languageId": "lo", "version": 1, "text": ENDLESS}
    command = [sys.executable, "-c", EDITOR, pipe, *SERVER.server_command]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as editor:
        editor.stdin.write(framed("initialize", start, id=1))
        editor.stdin.write(framed("textDocument/didOpen", {"textDocument": item}))
        editor.stdin.close()
        server = psutil.Process(int(editor.stdout.readline()))
        ours, everyone = (
            [server, *server.children()],
            psutil.Process(editor.pid).children(recursive=True),
        )
        try:
            assert len(ours) == 2
            (editor if victim == "editor" else server).kill()
            deadline = time.monotonic() + PATIENCE
            while any(map(is_alive, ours)) and time.monotonic() < deadline:
                time.sleep(0.02)
            assert not any(map(is_alive, ours))
        finally:
            editor.kill()
            for process in filter(is_alive, everyone):
                process.kill()


def test_nothing_needs_fork_or_posix_signals():
    sources = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "lo_lsp").rglob("*.py"))
    posix_only = (
        "os.fork",
        "multiprocessing",
        "SIGKILL",
        "SIGALRM",
        "SIGPIPE",
        "\nimport resource",  # Indented, it stands behind a test of the platform.
        "fcntl",
        "add_signal_handler",
        "preexec_fn",
    )
    assert [name for name in posix_only if name in sources] == []
