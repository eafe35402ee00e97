"""A bounded number of workers, shared fairly among the open files."""

from __future__ import annotations

import asyncio
import time

from lo_lsp.server.workers.handle import Job, Worker

MOST_WORKERS = 3
SECONDS_BEFORE_YIELDING = 0.5
"""A check that has run this long gives way to a new one that finds no worker."""
SECONDS_IDLE = 30.0
"""After so long with nothing to do, all workers but one are ended."""


class Pool:
    def __init__(self) -> None:
        self._workers: list[Worker] = []
        self._waiting: list[Job] = []
        self._timer: asyncio.TimerHandle | None = None

    def warm_up(self) -> None:
        if not self._workers:
            self._new_worker()

    def submit(self, job: Job) -> None:
        self._waiting.append(job)
        self._dispatch()

    def cancel(self, job: Job) -> None:
        if job in self._waiting:
            self._waiting.remove(job)
        for worker in self._workers:
            if worker.job is job:
                worker.cancel()

    def retire_idle(self, keep: int) -> None:
        for worker in [each for each in self._workers if each.alive and not each.busy][keep:]:
            worker.end()

    def close(self) -> None:
        self._waiting.clear()
        for worker in self._workers:
            worker.end()

    def _dispatch(self) -> None:
        """New checks go first, then those that had to yield, and advice last."""
        self._workers = [worker for worker in self._workers if worker.alive]
        stopping = sum(worker.busy and worker.job is None for worker in self._workers)
        for job in sorted(self._waiting, key=lambda job: (not job.is_check, job.has_yielded)):
            idle = [worker for worker in self._workers if not worker.busy]
            worker = next((each for each in idle if each.is_warm), None)
            if worker is None and stopping:
                stopping -= 1  # It will be free sooner than a new one can start.
            elif worker is None and job.is_check and self._make_room(job):
                continue
            elif worker := worker or next(iter(idle), None) or self._new_worker():
                self._waiting.remove(job)
                worker.start(job)
                # Advice stops at once but can be slow to clear up, so the next check gets a spare.
                if not job.is_check and all(each.job for each in self._workers):
                    self._new_worker()
        if self._timer is not None:
            self._timer.cancel()
        loop = asyncio.get_running_loop()
        if self._waiting:
            self._timer = loop.call_later(SECONDS_BEFORE_YIELDING, self._dispatch)
        else:
            self._timer = loop.call_later(SECONDS_IDLE, self.retire_idle, 1)

    def _new_worker(self) -> Worker | None:
        if len(self._workers) >= MOST_WORKERS:
            return None
        self._workers.append(Worker(self._dispatch))
        return self._workers[-1]

    def _make_room(self, job: Job) -> bool:
        """Put advice back in the queue, or else the oldest check if there can be no new worker."""
        running = [(worker, worker.job) for worker in self._workers if worker.job is not None]
        running.sort(key=lambda pair: (pair[1].is_check, pair[0].started))
        for worker, other in running[:1]:
            is_old = time.monotonic() - worker.started >= SECONDS_BEFORE_YIELDING
            is_full = sum(each.busy for each in self._workers) >= MOST_WORKERS
            if not other.is_check or (is_full and is_old and not job.has_yielded):
                other.has_yielded = True
                self._waiting.append(other)
                worker.cancel()
                return True
        return False
