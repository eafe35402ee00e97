"""Semantic tokens."""

from __future__ import annotations

import asyncio
from collections.abc import Iterable

from lsprotocol import types

from lo_lsp.ide.navigation.semantic_tokens import SemanticToken, semantic_tokens
from lo_lsp.server.client import Client
from lo_lsp.server.positions import Positions
from lo_lsp.server.server import ContentModified, LoServer
from lo_lsp.syntax.source import Span

LINES_AT_A_TIME = 40

# Standard token types, which every colour theme tells apart without help.
_TOKENS = {
    "predicate": "function",
    "function": "method",
    "constant": "enumMember",
    "variable": "variable",
    "fresh": "typeParameter",
    "label": "namespace",
    "keyword": "keyword",
    "operator": "operator",
    "number": "number",
    "comment": "comment",
}
_TOKEN_NUMBERS = {kind: number for number, kind in enumerate(_TOKENS)}
_LEGEND = types.SemanticTokensLegend(list(_TOKENS.values()), ["declaration"])


def register(server: LoServer) -> None:
    @server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, _LEGEND)
    async def all_tokens(params: types.SemanticTokensParams) -> types.SemanticTokens:
        """A long file takes long enough that the next keystroke must be let in."""
        file = await server.file_at_rest(params.text_document.uri)
        document, lines = file.document, file.positions.lines
        encoder = _Encoder(file.positions, server.client)
        for first in range(0, len(lines), LINES_AT_A_TIME):
            if first:
                await asyncio.sleep(0)
            if file.document is not document:
                raise ContentModified
            last = min(first + LINES_AT_A_TIME, len(lines)) - 1
            part = Span(lines.span_of(first).start, lines.span_of(last).end)
            encoder.add(semantic_tokens(document, part))
        return types.SemanticTokens(encoder.data)

    @server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, _LEGEND)
    def some_tokens(params: types.SemanticTokensRangeParams) -> types.SemanticTokens:
        file = server.file(params.text_document.uri)
        encoder = _Encoder(file.positions, server.client)
        encoder.add(semantic_tokens(file.document, file.positions.span(params.range)))
        return types.SemanticTokens(encoder.data)


class _Encoder:
    """LSP gives each token's place relative to the one before."""

    def __init__(self, positions: Positions, client: Client) -> None:
        declared = client.supports("text_document.semantic_tokens")
        self._types = declared.token_types if declared else _LEGEND.token_types
        self._has_modifier = not declared or "declaration" in declared.token_modifiers
        self.data: list[int] = []
        self._positions = positions
        self._line = self._character = 0

    def add(self, tokens: Iterable[SemanticToken]) -> None:
        for span, kind, is_declaration in tokens:
            if _TOKENS[kind] not in self._types:
                continue
            line, character = self._positions.line_and_character(span.start)
            step = character - self._character if line == self._line else character
            length, number = self._positions.length(span), _TOKEN_NUMBERS[kind]
            modifiers = int(is_declaration and self._has_modifier)
            self.data += (line - self._line, step, length, number, modifiers)
            self._line, self._character = line, character
