"""Text edits in LSP's form."""

from __future__ import annotations

from collections.abc import Iterable

from lsprotocol import types

from lo_lsp.server.client import Client
from lo_lsp.server.open_file import OpenFile
from lo_lsp.syntax.source import TextEdit


def lsp_edits(file: OpenFile, edits: Iterable[TextEdit]) -> list[types.TextEdit]:
    return [types.TextEdit(file.positions.range(edit.span), edit.text) for edit in edits]


def workspace_edit(
    client: Client, file: OpenFile, edits: Iterable[TextEdit]
) -> types.WorkspaceEdit:
    """With its version where the editor takes one, so that it is refused for any later text."""
    changes = lsp_edits(file, edits)
    # Neovim declares only resource operations, which cannot be had without document changes.
    kinds = ("document_changes", "resource_operations")
    if not any(client.supports(f"workspace.workspace_edit.{kind}") for kind in kinds):
        return types.WorkspaceEdit(changes={file.uri: changes})
    document = types.OptionalVersionedTextDocumentIdentifier(file.uri, file.version)
    return types.WorkspaceEdit(document_changes=[types.TextDocumentEdit(document, changes)])
