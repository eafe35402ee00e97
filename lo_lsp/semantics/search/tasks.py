"""Searches that take turns. Turns are counted in ticks, so every run gives the same result."""

from __future__ import annotations

import heapq
from collections.abc import Generator, Iterable
from typing import Generic, NamedTuple, TypeAlias, TypeVar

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


class Entrant(NamedTuple, Generic[Result]):
    task: Task[Result | None]
    weight: float = 1
    """Its share of the ticks."""
    delay: int = 0
    """It joins once the others have had this many ticks for each unit of their weight."""


def within(ticks: int, task: Task[Result | None], meter: Meter) -> Task[Result | None]:
    """The task's result, or None if it needs more ticks."""
    while ticks > 0:
        before = meter.ticks
        try:
            next(task)
        except StopIteration as stop:
            result: Result | None = stop.value
            return result
        ticks -= meter.ticks - before
        yield
    return None


def race(entrants: Iterable[Entrant[Result]], meter: Meter) -> Task[Result | None]:
    """The first result that is not None.

    A task that meets a limit drops out, and the limit is raised only if no other has a result.
    """
    queue = sorted((float(e.delay), order, e.weight, e.task) for order, e in enumerate(entrants))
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
