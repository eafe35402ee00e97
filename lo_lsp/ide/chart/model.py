"""What a chart shows, from top to bottom. The SVG and the Mermaid text are both made from it.

Steps are indexes into the derivation, and lanes are numbered from the left.
"""

from __future__ import annotations

from typing import NamedTuple


class Lane(NamedTuple):
    title: str
    first_state: str = ""
    """Empty if its own first step gives it."""
    is_environment: bool = False


class Action(NamedTuple):
    """A step, or several of the environment's."""

    lane: int
    steps: tuple[int, ...]
    title: str
    atoms: tuple[str, ...] = ()


class Message(NamedTuple):
    source: int
    target: int
    content: str
    sent: int
    received: int
    remark: str = ""
    is_forced: bool = False
    """For a state that `each` or the environment changed, without its party's doing."""


class Ending(NamedTuple):
    step: int
    is_bad: bool
    text: str


class Chart(NamedTuple):
    lanes: list[Lane]
    events: list[Action | Message]
    ending: Ending | None
    notes: list[str]
