"""Finding and renaming the uses of a name."""

from __future__ import annotations

from lsprotocol import types

from lo_lsp.ide.navigation.references import definition, highlights, references
from lo_lsp.ide.navigation.rename import RenameRefused, prepare_rename, rename
from lo_lsp.server.features.edits import workspace_edit
from lo_lsp.server.open_file import OpenFile
from lo_lsp.server.server import LoServer, RequestFailed
from lo_lsp.syntax.source import Span

_HIGHLIGHTS = {
    "read": types.DocumentHighlightKind.Read,
    "write": types.DocumentHighlightKind.Write,
    "text": types.DocumentHighlightKind.Text,
}


def register(server: LoServer) -> None:
    @server.feature(types.TEXT_DOCUMENT_DEFINITION)
    def defined(params: types.DefinitionParams) -> list[types.Location]:
        file, offset = server.at(params)
        return _locations(file, definition(file.document, offset))

    @server.feature(types.TEXT_DOCUMENT_REFERENCES)
    def referenced(params: types.ReferenceParams) -> list[types.Location]:
        file, offset = server.at(params)
        return _locations(file, references(file.document, offset))

    @server.feature(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT)
    def highlighted(params: types.DocumentHighlightParams) -> list[types.DocumentHighlight]:
        file, offset = server.at(params)
        return [
            types.DocumentHighlight(file.positions.range(span), _HIGHLIGHTS[kind])
            for span, kind in highlights(file.document, offset)
        ]

    @server.feature(types.TEXT_DOCUMENT_PREPARE_RENAME)
    def renamable(params: types.PrepareRenameParams) -> types.PrepareRenamePlaceholder | None:
        file, offset = server.at(params)
        found = prepare_rename(file.document, offset)
        return found and types.PrepareRenamePlaceholder(
            file.positions.range(found.span), found.text
        )

    @server.feature(types.TEXT_DOCUMENT_RENAME, types.RenameOptions(prepare_provider=True))
    def renamed(params: types.RenameParams) -> types.WorkspaceEdit:
        file, offset = server.at(params)
        try:
            edits = rename(file.document, offset, params.new_name)
        except RenameRefused as reason:
            raise RequestFailed(str(reason)) from None
        return workspace_edit(server.client, file, edits)


def _locations(file: OpenFile, spans: list[Span]) -> list[types.Location]:
    return [types.Location(file.uri, file.positions.range(span)) for span in spans]
