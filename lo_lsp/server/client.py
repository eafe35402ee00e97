"""What the server tells the editor unasked, as far as the editor can take it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from lo_lsp.ide.manual import link_for
from lo_lsp.server.positions import Positions
from lo_lsp.syntax.source import Diagnostic, Severity

_SEVERITIES = {
    Severity.ERROR: types.DiagnosticSeverity.Error,
    Severity.WARNING: types.DiagnosticSeverity.Warning,
    Severity.NOTE: types.DiagnosticSeverity.Information,
    Severity.HINT: types.DiagnosticSeverity.Hint,
}
_FADED = types.DiagnosticTag.Unnecessary


class Client:
    def __init__(self, server: LanguageServer) -> None:
        self.server = server
        self.has_trace_view = False
        self.is_neovim = False

    def supports(self, path: str) -> Any:
        """The capability at a dotted path, or None."""
        value: Any = self.server.client_capabilities
        for name in path.split("."):
            value = getattr(value, name, None)
        return value

    @property
    def encoding(self) -> str:
        encoding = self.server.server_capabilities.position_encoding
        return str(getattr(encoding, "value", encoding))

    def as_counted(self, text: str) -> str:
        """The text with the editor's own lines: Neovim shows a stray CR as `^M`, and goes on."""
        has_both = self.is_neovim and "\r" in text and "\n" in text
        return re.sub(r"\r(?!\n)", " ", text) if has_both else text

    def diagnostic(self, found: Diagnostic, uri: str, positions: Positions) -> types.Diagnostic:
        shown = types.Diagnostic(
            positions.range(found.span),
            found.message,
            _SEVERITIES[found.severity],
            found.code,
            source="lo-lsp",
        )
        takes = self._diagnostic_support
        if takes.code_description_support:
            shown.code_description = types.CodeDescription(link_for(found.code))
        if found.faded and takes.tag_support and _FADED in takes.tag_support.value_set:
            shown.tags = [_FADED]
        if found.related and takes.related_information:
            shown.related_information = [
                types.DiagnosticRelatedInformation(
                    types.Location(uri, positions.range(each.span)), each.message
                )
                for each in found.related
            ]
        return shown

    @cached_property
    def _diagnostic_support(self) -> types.PublishDiagnosticsClientCapabilities:
        declared = self.supports("text_document.publish_diagnostics")
        return declared or types.PublishDiagnosticsClientCapabilities()

    def publish(
        self, uri: str, version: int | None, diagnostics: Sequence[types.Diagnostic]
    ) -> None:
        params = types.PublishDiagnosticsParams(uri, diagnostics, version)
        self.server.text_document_publish_diagnostics(params)

    def status(self, uri: str, version: int, state: str, text: str, busy: bool) -> None:
        params = {"uri": uri, "version": version, "state": state, "text": text, "busy": busy}
        self.server.protocol.notify("lo/status", params)

    def refresh_results(self) -> None:
        if self.supports("workspace.code_lens.refresh_support"):
            self.server.workspace_code_lens_refresh(None)
        if self.supports("workspace.inlay_hint.refresh_support"):
            self.server.workspace_inlay_hint_refresh(None)

    def show(self, message: str, kind: types.MessageType = types.MessageType.Info) -> None:
        self.server.window_show_message(types.ShowMessageParams(kind, unlinked(message)))


def unlinked(text: str) -> str:
    """VS Code turns `[text](command:…)` in a notification into a link."""
    return text.replace("](", "] (")
