"""`lo-lsp serve`: the server on standard input and output."""

from __future__ import annotations

import logging
import os
from typing import NoReturn

from lo_lsp.server.features import (
    actions,
    colouring,
    commands,
    editing,
    lifecycle,
    navigation,
    outline,
    results,
    traces,
)
from lo_lsp.server.server import LoServer, RequestFailed
from lo_lsp.server.stdio import take_stdio
from lo_lsp.tuning import tune_server

_FEATURES = (lifecycle, results, actions, commands, traces, navigation, outline, colouring, editing)


def serve() -> NoReturn:
    source, sink = take_stdio()
    logging.basicConfig(level=logging.ERROR, format="%(name)s: %(message)s")
    logging.getLogger().handlers[0].addFilter(_is_a_fault)
    tune_server()
    server = LoServer()
    for feature in _FEATURES:
        feature.register(server)
    server.start_io(source, sink)
    os._exit(1)  # The input ended without `exit`. The workers end with their pipes.


def _is_a_fault(record: logging.LogRecord) -> bool:
    """pygls logs a traceback even for a refusal that goes to the user, such as a bad rename."""
    return not (record.exc_info and isinstance(record.exc_info[1], RequestFailed))
