"""The symbols of saved specs: read in small steps between keystrokes, and kept for next time."""

from __future__ import annotations

import asyncio
from collections.abc import AsyncIterator, Hashable, Iterator
from contextlib import suppress
from typing import NamedTuple

from lsprotocol import types

from lo_lsp.formats.errors import FormatError
from lo_lsp.formats.text import decode, read_bytes
from lo_lsp.ide.line_index import LineIndex
from lo_lsp.ide.navigation.outline import DocumentSymbol, matching_symbols
from lo_lsp.server.positions import Positions
from lo_lsp.server.workspace import SavedFile
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.libtool import is_libtool_object

MOST_SPECS = 2000
LARGEST_SPEC = 2**20
CHARACTERS_AT_A_TIME = 1000
SECONDS_BETWEEN_STEPS = 0.001
"""Not 0, so that a keystroke gets all the turns of the loop that it needs."""


class Symbol(NamedTuple):
    name: str
    kind: str
    where: types.Range


class _Reading(NamedTuple):
    stamp: tuple[int, ...]
    symbols: list[Symbol]
    rest: Iterator[list[Symbol]]
    """A search that is cancelled leaves it for the next to go on with."""


class SavedSymbols:
    def __init__(self) -> None:
        self._readings: dict[Hashable, _Reading] = {}

    async def of(
        self, folders: Iterator[list[SavedFile]], encoding: str
    ) -> AsyncIterator[tuple[str, list[Symbol]]]:
        """Each spec's URI and symbols. A file with none, such as libtool's, does not count."""
        met: dict[Hashable, _Reading] = {}
        specs = 0
        while (files := await asyncio.to_thread(next, folders, None)) is not None:
            for file in files:
                reading = self._readings.get(file.identity)
                if reading is None or reading.stamp != file.stamp:
                    reading = _Reading(file.stamp, [], _read(file, encoding))
                met[file.identity] = self._readings[file.identity] = reading
                for symbols in reading.rest:
                    reading.symbols.extend(symbols)
                    await asyncio.sleep(SECONDS_BETWEEN_STEPS)
                if reading.symbols:
                    yield file.path.as_uri(), reading.symbols
                    if (specs := specs + 1) == MOST_SPECS:
                        return
        self._readings = met


def _read(file: SavedFile, encoding: str) -> Iterator[list[Symbol]]:
    with suppress(FormatError):
        text = decode(read_bytes(file.path, LARGEST_SPEC)).text
        if is_libtool_object(text):
            return
        positions, predicates = Positions(LineIndex(text), encoding), set[str]()
        for start, found in _in_parts(text):
            new = [s for s in found if s.kind != "predicate" or s.name not in predicates]
            predicates.update(s.name for s in new if s.kind == "predicate")
            yield [Symbol(s.name, s.kind, positions.range(s.selection.shifted(start))) for s in new]


def _in_parts(text: str) -> Iterator[tuple[int, list[DocumentSymbol]]]:
    """Where each part starts, and its symbols. Its last statement may be cut, so opens the next."""
    start, size = 0, CHARACTERS_AT_A_TIME
    while start < len(text):
        part = Document.parse(text[start : start + size])
        end = part.statements[-1].span.start if part.statements else 0
        end = size if start + size >= len(text) else end
        yield start, [s for s in matching_symbols(part, "") if s.span.start < end] if end else []
        start, size = start + end, CHARACTERS_AT_A_TIME if end else 2 * size
