"""A line on the terminal that shows a long run to be alive."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from lo_lsp.cli.arguments import budget_of
from lo_lsp.cli.terminal import harmless
from lo_lsp.semantics.budget import Meter, Progress

FIRST_AFTER_SECONDS = 1.0
INTERVAL_SECONDS = 0.25


@contextmanager
def metered(path: str, options: Namespace) -> Iterator[Meter]:
    next_time, shown = FIRST_AFTER_SECONDS, ""

    def show(progress: Progress) -> None:
        nonlocal next_time, shown
        if progress.seconds >= next_time:
            next_time = progress.seconds + INTERVAL_SECONDS
            name = harmless(path.replace("\n", " "))[-40:]
            shown = f"{name}: {progress.facts:,} facts, {progress.seconds:.0f} s".ljust(len(shown))
            print(f"\r{shown}", end="", file=sys.stderr, flush=True)

    try:
        yield Meter(budget_of(options), show if sys.stderr.isatty() else None)
    finally:
        if shown:
            print(f"\r{' ' * len(shown)}\r", end="", file=sys.stderr, flush=True)
