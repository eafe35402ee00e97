"""Exit statuses."""

from __future__ import annotations

from collections.abc import Iterable
from enum import IntEnum


class Status(IntEnum):
    PASSED = 0
    FAILED = 1
    BAD_INPUT = 2
    UNKNOWN = 3
    INTERRUPTED = 130
    PIPE_CLOSED = 141


def worst(statuses: Iterable[Status]) -> Status:
    order = (Status.PASSED, Status.UNKNOWN, Status.FAILED, Status.BAD_INPUT)
    return max(statuses, key=order.index, default=Status.PASSED)
