"""The server's end of one worker process."""

from __future__ import annotations

import asyncio
import os
import pickle
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from lo_lsp.semantics.report import GaveUp
from lo_lsp.server.workers.messages import LENGTH, Cancel, Done, News, Request, Warm, framed

SECONDS_TO_STOP = 1.0
SECONDS_TO_START = 10.0
"""A new worker on a slow machine cannot answer yet, and its replacement could not either."""
SECONDS_PAST_BUDGET = 5.0
RETIRE_AT_MEGABYTES = 250
"""Python seldom gives memory back, so a worker that has grown this large is replaced."""


@dataclass(eq=False)
class Job:
    request: Request
    listener: Callable[[News], None]
    """Gets the job's news, and last of all `Done`, unless the job is cancelled."""
    has_yielded: bool = False
    """Whether it once had to give its worker to another."""

    @property
    def is_check(self) -> bool:
        return self.request.report is None


class Worker:
    """It is `busy` until the process has finished or given up its job."""

    def __init__(self, on_free: Callable[[], None]) -> None:
        self.job: Job | None = None
        self.busy = False
        self.alive = True
        self.is_warm = False
        self.started = self._born = time.monotonic()
        self._on_free = on_free
        self._process: asyncio.subprocess.Process | None = None
        self._unsent: list[bytes] = []
        self._watchdog: asyncio.TimerHandle | None = None
        self.task = asyncio.create_task(self._run())

    def start(self, job: Job) -> None:
        self.job, self.busy, self.started = job, True, time.monotonic()
        self._send(framed(job.request))
        budget = job.request.budget
        self._watch(budget.seconds + SECONDS_PAST_BUDGET, budget.out_of_time)

    def cancel(self) -> None:
        self.job = None
        self._send(framed(Cancel()))
        self._watch(max(SECONDS_TO_STOP, self._born + SECONDS_TO_START - time.monotonic()), None)

    def end(self, cause: GaveUp | None = None) -> None:
        """Kill the process. Its job, if it has one, fails with the cause."""
        job, self.job, self.alive = self.job, None, False
        if self._watchdog is not None:
            self._watchdog.cancel()
        if self._process is not None:
            with suppress(ProcessLookupError):
                self._process.kill()
        if job is not None and cause is not None:
            job.listener(cause)
            job.listener(Done(0))

    def _watch(self, seconds: float, cause: GaveUp | None) -> None:
        if self._watchdog is not None:
            self._watchdog.cancel()
        self._watchdog = asyncio.get_running_loop().call_later(seconds, self.end, cause)

    def _send(self, data: bytes) -> None:
        if self._process is None or self._process.stdin is None:
            self._unsent.append(data)
        else:
            self._process.stdin.write(data)

    async def _run(self) -> None:
        cause = "the worker process failed"
        try:
            self._process = process = await _spawn()
            while self._unsent:
                self._send(self._unsent.pop(0))
            assert process.stdout is not None
            with suppress(asyncio.IncompleteReadError):
                while self.alive:
                    header = await process.stdout.readexactly(LENGTH.size)
                    self._hear(
                        pickle.loads(await process.stdout.readexactly(*LENGTH.unpack(header)))
                    )
            if not self.alive:
                self.end()  # It may have been ended before there was a process to kill.
            cause = _cause_of_death(await process.wait())
        except OSError as error:
            cause = f"the worker process could not be started ({error.strerror})"
        finally:
            self.end(GaveUp("fault", cause))
            self._on_free()

    def _hear(self, news: News | Warm) -> None:
        if isinstance(news, Warm):
            self.is_warm = True
            self._on_free()
            return
        job = self.job
        if isinstance(news, Done):
            self.job, self.busy = None, False
            if self._watchdog is not None:
                self._watchdog.cancel()
            if news.megabytes > RETIRE_AT_MEGABYTES:
                self.end()
        if job is not None:
            job.listener(news)
        if isinstance(news, Done):
            self._on_free()


async def _spawn() -> asyncio.subprocess.Process:
    """With -P and our own path, the worker runs this code and none from the editor's folder."""
    return await asyncio.create_subprocess_exec(
        *(sys.executable, "-P", "-m", "lo_lsp.server.workers.main"),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(os.path.isabs, sys.path))},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def _cause_of_death(status: int) -> str:
    if status < 0:
        return f"the worker process was killed by signal {-status}, perhaps for lack of memory"
    return f"the worker process ended with status {status}"
