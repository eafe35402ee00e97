"""The executable `lo-lsp`."""

from __future__ import annotations

import io
import os
import sys
from importlib import import_module
from typing import NoReturn

from lo_lsp.cli.status import Status
from lo_lsp.tuning import tune_process


def main() -> NoReturn:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    tune_process()
    try:
        status = run(sys.argv[1:])
        sys.stdout.flush()
    except KeyboardInterrupt:
        status = Status.INTERRUPTED
    except BrokenPipeError:
        status = Status.PIPE_CLOSED
    except OSError as error:
        print(f"lo-lsp: {error.strerror}", file=sys.stderr)
        status = Status.BAD_INPUT
    except MemoryError:
        print("lo-lsp: The machine's memory ran out.", file=sys.stderr)
        status = Status.UNKNOWN
    os._exit(status)  # Freeing a large search, object by object, would take longer than many do.


def run(arguments: list[str]) -> int:
    """Each command is imported only when it runs, so `check` does not pay for the server."""
    from lo_lsp.cli.arguments import parse_arguments  # After the collector has been tuned.

    try:
        options = parse_arguments(arguments)
    except SystemExit as stop:
        return Status.BAD_INPUT if stop.code else Status.PASSED
    status: int = import_module(f"lo_lsp.cli.commands.{options.command}").run(options)
    return status
