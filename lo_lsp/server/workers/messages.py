"""What the server and a worker say to each other: pickles, each after its length."""

from __future__ import annotations

import pickle
import struct
from dataclasses import dataclass
from typing import TypeAlias

from lo_lsp.semantics.advice.offers import Advice
from lo_lsp.semantics.budget import Budget, Progress
from lo_lsp.semantics.logic.formulas import Program
from lo_lsp.semantics.report import GaveUp, Report

LENGTH = struct.Struct("!Q")


@dataclass(frozen=True, slots=True)
class Request:
    """For the program's verdicts or, when it has its report, for the advice."""

    program: Program
    budget: Budget
    report: Report | None = None
    environment: frozenset[int] = frozenset()


@dataclass(frozen=True, slots=True)
class Cancel:
    """Applies to the last request, and is harmless if that has ended."""


@dataclass(frozen=True, slots=True)
class Done:
    """Ends every request, cancelled or not."""

    megabytes: float


@dataclass(frozen=True, slots=True)
class Warm:
    """Said once, when the worker has loaded all of the engine."""


News: TypeAlias = Progress | Report | Advice | GaveUp | Done


def framed(message: Request | Cancel | Warm | News) -> bytes:
    data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return LENGTH.pack(len(data)) + data
