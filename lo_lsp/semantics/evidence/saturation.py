"""The evidence of Horn resolution. Data only."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Saturation:
    start: int
    targets: tuple[int, ...]
