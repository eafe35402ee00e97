"""Searches that take turns. Turns are counted in ticks, so every run gives the same result."""

from __future__ import annotations

import heapq
from collections.abc import Generator, Iterable
from typing import TypeAlias, TypeVar

from lo_lsp.semantics.budget import Meter, OutOfBudget, past_limit

Result = TypeVar("Result")
Task: TypeAlias = Generator[None, None, Result]
"""Work that yields whenever another task may have a turn."""

TICKS_A_TURN = 200


def finish(task: Task[Result]) -> Result:
    while True:
        try:
            next(task)
        except StopIteration as stop:
            result: Result = stop.value
            return result


def within(ticks: int, task: Task[Result | None], meter: Meter) -> Task[Result | None]:
    """The task's result, or None if it needs more ticks or meets a limit."""
    while ticks > 0:
        before = meter.ticks
        try:
            next(task)
        except StopIteration as stop:
            result: Result | None = stop.value
            return result
        except OutOfBudget as stop:
            if stop.gave_up.cause != "limit":
                raise
            break
        ticks -= meter.ticks - before
        yield
    return None


def race(entrants: Iterable[tuple[float, Task[Result | None]]], meter: Meter) -> Task[Result | None]:
    """The first result that is not None. Each task gets ticks in proportion to its weight.

    A task that meets a limit drops out, and the limit is raised only if no other has a result.
    """
    queue = [(0.0, order, weight, task) for order, (weight, task) in enumerate(entrants)]
    limit: OutOfBudget | None = None
    while queue:
        spent, order, weight, task = heapq.heappop(queue)
        before = meter.ticks
        try:
            while meter.ticks - before < TICKS_A_TURN:
                meter.tick()
                next(task)
        except StopIteration as stop:
            result: Result | None = stop.value
            if result is not None:
                return result
        except OutOfBudget as stop:
            if stop.gave_up.cause != "limit":
                raise
            limit = limit or stop
        except RecursionError:
            limit = limit or past_limit("a term grew too deep")
        else:
            heapq.heappush(queue, (spent + (meter.ticks - before) / weight, order, weight, task))
        yield
    if limit is not None:
        raise limit
    return None
