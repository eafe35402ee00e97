"""The structure of files: symbols and folds."""

from __future__ import annotations

import asyncio
from pathlib import Path

from lsprotocol import types
from lsprotocol.types import SymbolKind

from lo_lsp.ide.navigation.folding import folds
from lo_lsp.ide.navigation.outline import document_symbols, has_in_order, matching_symbols
from lo_lsp.server.saved_symbols import SavedSymbols
from lo_lsp.server.server import LoServer
from lo_lsp.server.uris import path_of
from lo_lsp.server.workspace import guessed_root, saved_file, saved_files

MOST_SYMBOLS = 1000

_SYMBOLS = {
    "rule": SymbolKind.Method,
    "property": SymbolKind.Property,
    "invariant": SymbolKind.Constant,
    "goal": SymbolKind.Event,
    "prove": SymbolKind.Event,
    "reachable": SymbolKind.Event,
    "predicate": SymbolKind.Function,
}
_FIRST_KINDS = [kind for kind in SymbolKind if kind <= SymbolKind.Array]
"""Those of a client that names none."""


def register(server: LoServer) -> None:
    saved, one_search_at_a_time = SavedSymbols(), asyncio.Lock()

    def kinds_for(capability: str) -> dict[str, SymbolKind]:
        known = server.client.supports(f"{capability}.symbol_kind.value_set") or _FIRST_KINDS
        other = SymbolKind.Boolean if SymbolKind.Boolean in known else known[0]
        return {name: kind if kind in known else other for name, kind in _SYMBOLS.items()}

    @server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
    async def symbols(params: types.DocumentSymbolParams) -> types.DocumentSymbolResult:
        file = await server.file_at_rest(params.text_document.uri)
        capability = "text_document.document_symbol"
        where, kinds = file.positions.range, kinds_for(capability)
        found = document_symbols(file.document)
        if not server.client.supports(f"{capability}.hierarchical_document_symbol_support"):
            return [_flat(s.name, kinds[s.kind], file.uri, where(s.selection)) for s in found]
        return [
            types.DocumentSymbol(s.name, kinds[s.kind], where(s.span), where(s.selection), s.detail)
            for s in found
        ]

    @server.feature(types.WORKSPACE_SYMBOL)
    async def workspace_symbols(
        params: types.WorkspaceSymbolParams,
    ) -> list[types.SymbolInformation]:
        kinds, paths = kinds_for("workspace.symbol"), {uri: path_of(uri) for uri in server.files}
        # A spec may be open under two names, and an untitled one has only its URI.
        distinct = {
            (same.identity if path and (same := saved_file(path)) else uri): server.files[uri]
            for uri, path in paths.items()
        }
        found = [
            _flat(s.name, kinds[s.kind], file.uri, file.positions.range(s.selection))
            for file in distinct.values()
            for s in matching_symbols(file.document, params.query)[:MOST_SYMBOLS]
        ]
        opened = list(filter(None, paths.values()))
        async with one_search_at_a_time:
            folders = saved_files(roots(opened), leaving_out=opened)
            async for uri, symbols in saved.of(folders, server.client.encoding):
                matches = (s for s in symbols if has_in_order(s.name, params.query))
                found += [_flat(name, kinds[kind], uri, where) for name, kind, where in matches]
                if len(found) >= MOST_SYMBOLS:
                    break
        return found[:MOST_SYMBOLS]

    def roots(opened: list[Path]) -> list[Path]:
        named = filter(None, map(path_of, server.workspace.folders))
        return list(named) or list(map(guessed_root, opened))

    @server.feature(types.TEXT_DOCUMENT_FOLDING_RANGE)
    async def folding(params: types.FoldingRangeParams) -> list[types.FoldingRange]:
        file = await server.file_at_rest(params.text_document.uri)
        line_of, capability = file.positions.lines.line_of, "text_document.folding_range"
        known = server.client.supports(f"{capability}.folding_range_kind.value_set")
        comment = "comment" if known is None or "comment" in known else None
        return [
            types.FoldingRange(
                line_of(span.start), line_of(span.end), kind=comment if kind == "comment" else None
            )
            for span, kind in folds(file.document)
        ][: server.client.supports(f"{capability}.range_limit")]


def _flat(name: str, kind: SymbolKind, uri: str, where: types.Range) -> types.SymbolInformation:
    return types.SymbolInformation(types.Location(uri, where), name, kind)
