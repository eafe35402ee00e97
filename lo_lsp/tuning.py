"""Settings for our own processes. The Python API leaves them alone."""

from __future__ import annotations

import gc


def tune_server() -> None:
    """It runs all day, so old cycles must be collected too, but not at every keystroke."""
    gc.set_threshold(10_000, 5, 5)


def tune_process() -> None:
    """For one whose job is to run the engine."""
    # A search makes millions of small objects and hardly a cycle.
    gc.set_threshold(1_000_000, 10, 100)
