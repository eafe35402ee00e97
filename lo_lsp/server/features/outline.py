"""The structure of files: symbols and folds."""

from __future__ import annotations

import asyncio
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from lsprotocol import types
from pygls.uris import to_fs_path

from lo_lsp.formats.discovery import files_in
from lo_lsp.formats.errors import FormatError
from lo_lsp.formats.text import decode, read_bytes
from lo_lsp.ide.line_index import LineIndex
from lo_lsp.ide.navigation.folding import folds
from lo_lsp.ide.navigation.outline import DocumentSymbol, document_symbols, matching_symbols
from lo_lsp.server.positions import Positions
from lo_lsp.server.server import LoServer, uri_key
from lo_lsp.syntax.document import Document

MOST_FILES_SEARCHED = 500
LARGEST_FILE_SEARCHED = 2**20
MOST_SYMBOLS = 1000

_SYMBOLS = {
    "rule": types.SymbolKind.Method,
    "property": types.SymbolKind.Property,
    "invariant": types.SymbolKind.Constant,
    "goal": types.SymbolKind.Event,
    "prove": types.SymbolKind.Event,
    "predicate": types.SymbolKind.Function,
}


def register(server: LoServer) -> None:
    @server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
    async def symbols(params: types.DocumentSymbolParams) -> types.DocumentSymbolResult:
        file = await server.file_at_rest(params.text_document.uri)
        where = file.positions.range
        path = "text_document.document_symbol.hierarchical_document_symbol_support"
        if not server.client.supports(path):
            return [_flat(file.uri, file.positions, s) for s in document_symbols(file.document)]
        return [
            types.DocumentSymbol(
                s.name, _SYMBOLS[s.kind], where(s.span), where(s.selection), s.detail
            )
            for s in document_symbols(file.document)
        ]

    @server.feature(types.WORKSPACE_SYMBOL)
    async def workspace_symbols(
        params: types.WorkspaceSymbolParams,
    ) -> list[types.SymbolInformation]:
        query, workspace = params.query, server.workspace
        found = [
            s
            for f in server.files.values()
            for s in _matches(f.uri, f.document, f.positions, query)
        ]
        roots = [folder.uri for folder in workspace.folders.values()] or [workspace.root_uri or ""]
        saved = _saved_matches(roots, set(server.files), server.client.encoding, query)
        return (found + await asyncio.to_thread(list, islice(saved, MOST_SYMBOLS)))[:MOST_SYMBOLS]

    @server.feature(types.TEXT_DOCUMENT_FOLDING_RANGE)
    async def folding(params: types.FoldingRangeParams) -> list[types.FoldingRange]:
        file = await server.file_at_rest(params.text_document.uri)
        line_of = file.positions.lines.line_of
        return [
            types.FoldingRange(
                line_of(span.start),
                line_of(span.end),
                kind="comment" if kind == "comment" else None,
            )
            for span, kind in folds(file.document)
        ]


def _matches(
    uri: str, document: Document, positions: Positions, query: str
) -> Iterator[types.SymbolInformation]:
    return (_flat(uri, positions, symbol) for symbol in matching_symbols(document, query))


def _flat(uri: str, positions: Positions, symbol: DocumentSymbol) -> types.SymbolInformation:
    location = types.Location(uri, positions.range(symbol.selection))
    return types.SymbolInformation(location=location, name=symbol.name, kind=_SYMBOLS[symbol.kind])


def _saved_matches(
    roots: list[str], open_keys: set[str], encoding: str, query: str
) -> Iterator[types.SymbolInformation]:
    folders = [Path(name) for name in map(to_fs_path, roots) if name]
    paths = (path for folder in folders for path in files_in(folder, (".lo",)))
    for path in islice(paths, MOST_FILES_SEARCHED):
        if uri_key(path.as_uri()) not in open_keys:
            with suppress(FormatError):
                text = decode(read_bytes(path, LARGEST_FILE_SEARCHED)).text
                positions = Positions(LineIndex(text), encoding)
                yield from _matches(path.as_uri(), Document.parse(text), positions, query)
