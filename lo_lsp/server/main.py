"""`lo-lsp serve`: the server on standard input and output."""

from __future__ import annotations

import asyncio
import logging
import os
from concurrent.futures import CancelledError
from typing import BinaryIO, NoReturn

from lo_lsp.server.features import (
    actions,
    colouring,
    commands,
    editing,
    lifecycle,
    navigation,
    outline,
    play,
    results,
    traces,
)
from lo_lsp.server.server import LoServer, RequestFailed
from lo_lsp.server.stdio import take_stdio
from lo_lsp.tuning import tune_server

_FEATURES = (
    lifecycle,
    results,
    actions,
    commands,
    traces,
    play,
    navigation,
    outline,
    colouring,
    editing,
)


def serve() -> NoReturn:
    source, sink = take_stdio()
    logging.basicConfig(level=logging.ERROR, format="%(name)s: %(message)s")
    logging.getLogger().handlers[0].addFilter(_is_a_fault)
    tune_server()
    server = LoServer()
    for feature in _FEATURES:
        feature.register(server)
    asyncio.run(_until_the_input_ends(server, source, sink))


async def _until_the_input_ends(server: LoServer, source: BinaryIO, sink: BinaryIO) -> NoReturn:
    await server.protocol.listen(source, sink)
    os._exit(1)  # There was no `exit`. The workers end with their pipes.


def _is_a_fault(record: logging.LogRecord) -> bool:
    """pygls logs a traceback for any refusal, be it ours of a bad rename or the editor's."""
    return not (record.exc_info and isinstance(record.exc_info[1], RequestFailed | CancelledError))
