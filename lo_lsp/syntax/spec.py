"""A program together with where each part of it was written, in a `.lo` file or a net."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from lo_lsp.semantics.logic.formulas import Program
from lo_lsp.syntax.source import Span


@dataclass(frozen=True, slots=True)
class Origin:
    span: Span
    """The whole statement, without the comments around it."""
    label: str | None = None
    variables: tuple[str, ...] = ()
    """The name of each variable, by number."""
    implicit: bool = False
    """For the goal `init` of a file that states none. The span is the first clause to use it."""
    final: bool = False
    """For a final marking of a workflow net: the state in which the net has finished."""


@dataclass(frozen=True, slots=True)
class Spec:
    text: str
    program: Program
    clauses: Sequence[Origin]
    queries: Sequence[Origin]
