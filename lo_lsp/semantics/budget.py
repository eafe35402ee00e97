"""Budgets of time and memory, and the meter that every long loop reports to."""

from __future__ import annotations

import math
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from lo_lsp.semantics.report import GaveUp

Result = TypeVar("Result")

MOST_SECONDS = 10**7
WATCH_INTERVAL = 0.01
MEMORY_INTERVAL = 0.25


@dataclass(frozen=True, slots=True)
class Budget:
    seconds: float = 10.0
    megabytes: int = 1024
    """The resident size of the whole process."""

    @property
    def out_of_time(self) -> GaveUp:
        return GaveUp("time", f"the time budget of {self.seconds:g} s ran out")


@dataclass(frozen=True, slots=True)
class Progress:
    seconds: float
    facts: int
    """Facts and states found so far."""


Watcher = Callable[[Progress], None]
"""Called about every 10 ms. To cancel the work, it raises an exception of its own."""


class OutOfBudget(Exception):
    def __init__(self, gave_up: GaveUp) -> None:
        super().__init__(gave_up.message)
        self.gave_up = gave_up


MACHINE_MEMORY = GaveUp("memory", "the machine's memory ran out")


def past_limit(message: str) -> OutOfBudget:
    return OutOfBudget(GaveUp("limit", message))


class Meter:
    """Raises OutOfBudget from `tick` once a budget is spent. A tick is a few microseconds."""

    def __init__(self, budget: Budget, watcher: Watcher | None = None) -> None:
        self.facts = 0
        self.ticks = 0
        self._budget = budget
        self._watcher = watcher
        self._started = time.monotonic()
        self._deadline = self._started + budget.seconds
        self._last_tick = math.inf
        self._next_watch = self._started
        self._next_memory = self._started + MEMORY_INTERVAL

    @property
    def seconds_left(self) -> float:
        return max(0.0, self._deadline - time.monotonic())

    def tick(self, work: int = 1) -> None:
        self.ticks += work
        if self.ticks > self._last_tick:
            raise past_limit("the effort set aside for this part ran out")
        now = time.monotonic()
        if now >= self._deadline:
            raise OutOfBudget(self._budget.out_of_time)
        if now >= self._next_watch:
            self._look_around(now)

    def attempt(self, ticks: int, work: Callable[[], Result]) -> Result | None:
        """The result of optional work, or None if it needs more ticks or meets a limit.

        Ticks do not depend on the machine's speed, so such work ends alike on every run.
        """
        outer = self._last_tick
        self._last_tick = min(outer, self.ticks + ticks)
        try:
            return work()
        except OutOfBudget as stop:
            if stop.gave_up.cause in ("time", "memory") or self.ticks > outer:
                raise
            return None
        finally:
            self._last_tick = outer

    def _look_around(self, now: float) -> None:
        self._next_watch = now + WATCH_INTERVAL
        if self._watcher is not None:
            self._watcher(Progress(now - self._started, self.facts))
        if now >= self._next_memory:
            self._next_memory = now + MEMORY_INTERVAL
            if _holds_more_than(self._budget.megabytes):
                message = f"the memory budget of {self._budget.megabytes} MB ran out"
                raise OutOfBudget(GaveUp("memory", message))


def _holds_more_than(megabytes: int) -> bool:
    if sys.platform == "linux":  # The peak is at hand, and seldom calls for the costly import.
        import resource

        if resource.getrusage(resource.RUSAGE_SELF).ru_maxrss <= megabytes * 2**10:
            return False
    return resident_megabytes() > megabytes


def resident_megabytes() -> float:
    import psutil

    return psutil.Process().memory_info().rss / 2**20
