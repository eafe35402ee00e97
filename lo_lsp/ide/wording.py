"""Pieces of sentences. Users' text goes in only through `code`, so a sentence is safe Markdown."""

from __future__ import annotations

import re
from collections.abc import Sequence


def fence_for(text: str, shortest: int) -> str:
    """A run of backticks that nothing in the text can close."""
    return "`" * max([shortest, *(len(run) + 1 for run in re.findall("`+", text))])


def code(text: str, longest: int = 400) -> str:
    text = clipped(text, longest)
    fence = fence_for(text, 1)
    gap = " " if "`" in (text[:1], text[-1:]) else ""
    return f"{fence}{gap}{text}{gap}{fence}"


def clipped(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[: longest - 1].rstrip() + "…"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def in_steps(number: int) -> str:
    return f"in {counted(number, 'step')}" if number else "at the start"


def listed(items: Sequence[str], most: int = 6, joint: str = "and") -> str:
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1:,} more"]
    return (
        f" {joint} ".join([", ".join(items[:-1]), items[-1]]) if len(items) > 1 else "".join(items)
    )


def sentence(text: str) -> str:
    return f"{text[:1].upper()}{text[1:]}."
