"""Places in a text, and what can be said about them. Offsets count code points from 0."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple


class Span(NamedTuple):
    start: int
    end: int

    def shifted(self, distance: int) -> Span:
        return Span(self.start + distance, self.end + distance)


class TextEdit(NamedTuple):
    span: Span
    text: str


class Fix(NamedTuple):
    """Edits that do not overlap, all with offsets into the text before any of them."""

    title: str
    edits: tuple[TextEdit, ...]
    preferred: bool = False


SILENCE = "Silence for this statement"
"""The title of the one fix that changes nothing in the spec."""


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    NOTE = "note"
    HINT = "hint"


class Related(NamedTuple):
    span: Span
    message: str


@dataclass(frozen=True, slots=True)
class Diagnostic:
    code: str
    severity: Severity
    span: Span
    message: str
    """Plain text, with code in backticks. Whoever shows it escapes it."""
    related: tuple[Related, ...] = ()
    fixes: tuple[Fix, ...] = ()
    faded: bool = False
