"""Settings for a process whose job is to run the engine. The Python API leaves them alone."""

from __future__ import annotations

import gc
import os


def tune_process() -> None:
    # NumPy comes with HiGHS and only passes arrays, so its thread pool is start-up time lost.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A search makes millions of small objects and hardly a cycle.
    gc.set_threshold(200_000, 50, 100)
