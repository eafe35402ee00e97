"""A protocol's stream: keeping it to itself, and cutting LSP's into messages."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from typing import BinaryIO

_CONTENT_LENGTH = re.compile(rb"content-length:\s*(\d{1,10})\s*$", re.IGNORECASE)


def take_stdio() -> tuple[BinaryIO, BinaryIO]:
    """The real input and output. From now on, what any library prints goes to standard error."""
    source, sink = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return source, sink


def bodies(source: BinaryIO) -> Iterator[str]:
    """Neovim passes on a buffer's bytes as they are, so a body need not be valid UTF-8."""
    length = None
    for header in source:
        if found := _CONTENT_LENGTH.search(header):
            length = int(found[1])
        elif length is not None and not header.strip():
            yield source.read(length).decode(errors="replace")
            length = None
