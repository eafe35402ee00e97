"""The one edit that turns a text into another."""

from __future__ import annotations

from bisect import bisect_left

from lo_lsp.syntax.source import Span


def difference(old: str, new: str) -> tuple[Span, str]:
    """The span of `old` between their common start and end, and what takes its place."""
    front = _common_start(old, new)
    front -= old[:front].endswith("\r")  # No position lies inside a CRLF.
    back = _common_start(old[front:][::-1], new[front:][::-1])
    back -= old[len(old) - back :].startswith("\n")
    return Span(front, len(old) - back), new[front : len(new) - back]


def _common_start(left: str, right: str) -> int:
    lengths = range(min(len(left), len(right)))
    return bisect_left(lengths, True, key=lambda last: not right.startswith(left[: last + 1]))
