"""Settings for our own processes. The Python API leaves them alone."""

from __future__ import annotations

import gc
import os


def tune_server() -> None:
    """It runs all day, so old cycles must be collected too, but not at every keystroke."""
    gc.set_threshold(10_000, 5, 5)


def tune_process() -> None:
    """For one whose job is to run the engine."""
    # NumPy comes with HiGHS and only passes arrays, so its thread pool is start-up time lost.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A search makes millions of small objects and hardly a cycle.
    gc.set_threshold(200_000, 50, 100)
