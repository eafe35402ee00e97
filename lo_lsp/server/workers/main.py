"""The worker process. It ends when its input does, so it cannot outlive the server."""

from __future__ import annotations

import gc
import importlib
import os
import pickle
import pkgutil
import signal
import threading
import traceback
from collections.abc import Iterator
from dataclasses import replace
from queue import SimpleQueue
from typing import BinaryIO

from lo_lsp import semantics
from lo_lsp.ide.wording import code
from lo_lsp.semantics.advice import advise
from lo_lsp.semantics.budget import Meter, Progress, resident_megabytes
from lo_lsp.semantics.report import GaveUp
from lo_lsp.semantics.verdicts.program import check
from lo_lsp.server.stdio import take_stdio
from lo_lsp.server.workers.messages import LENGTH, Done, News, Request, Warm, framed
from lo_lsp.tuning import tune_process

PROGRESS_INTERVAL = 0.3


class _Cancelled(Exception):
    pass


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the server's to handle.
    source, sink = take_stdio()
    tune_process()
    requests: SimpleQueue[tuple[Request, threading.Event]] = SimpleQueue()
    threading.Thread(target=_listen, args=(source, requests), daemon=True).start()
    # The engine loads its parts when it needs them. Here a check should find them loaded.
    for name in _engine_modules():
        while not requests.empty():
            _serve(*requests.get(), sink)
        importlib.import_module(name)
        gc.freeze()  # A collection then looks only at what a job left behind.
    _send(sink, Warm())
    while True:
        _serve(*requests.get(), sink)


def _serve(request: Request, cancelled: threading.Event, sink: BinaryIO) -> None:
    _answer(request, cancelled, sink)
    gc.collect()
    _send(sink, Done(resident_megabytes()))


def _engine_modules() -> Iterator[str]:
    for module in pkgutil.walk_packages(semantics.__path__, f"{semantics.__name__}."):
        yield module.name
    yield from ("highspy", "psutil")


def _listen(source: BinaryIO, requests: SimpleQueue[tuple[Request, threading.Event]]) -> None:
    cancelled = threading.Event()
    try:
        while header := source.read(LENGTH.size):
            message = pickle.loads(source.read(*LENGTH.unpack(header)))
            if isinstance(message, Request):
                requests.put((message, cancelled := threading.Event()))
            else:
                cancelled.set()
    finally:
        os._exit(0)


def _answer(request: Request, cancelled: threading.Event, sink: BinaryIO) -> None:
    next_report = PROGRESS_INTERVAL

    def watch(progress: Progress) -> None:
        nonlocal next_report
        if cancelled.is_set():
            raise _Cancelled
        if request.report is None and progress.seconds >= next_report:
            next_report = progress.seconds + PROGRESS_INTERVAL
            _send(sink, progress)

    meter = Meter(request.budget, watch)
    try:
        if request.report is None:
            _send(sink, replace(check(request.program, meter), claims=()))
        else:
            fixed = request.environment
            for advice in advise(request.program, request.report, meter, environment=fixed):
                _send(sink, advice)
    except _Cancelled:
        pass
    except Exception as error:
        traceback.print_exc()
        _send(sink, GaveUp("fault", f"the check failed with {code(type(error).__name__)}, a bug"))


def _send(sink: BinaryIO, news: News | Warm) -> None:
    try:
        sink.write(framed(news))
        sink.flush()
    except OSError:
        os._exit(0)


if __name__ == "__main__":
    main()
