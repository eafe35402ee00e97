"""What the server tells the editor unasked, as far as the editor can take it."""

from __future__ import annotations

from collections.abc import Sequence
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


class Client:
    def __init__(self, server: LanguageServer) -> None:
        self.server = server
        self.has_trace_view = False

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


def lsp_diagnostic(diagnostic: Diagnostic, uri: str, positions: Positions) -> types.Diagnostic:
    related = [
        types.DiagnosticRelatedInformation(types.Location(uri, positions.range(span)), message)
        for span, message in ((each.span, each.message) for each in diagnostic.related)
    ]
    return types.Diagnostic(
        range=positions.range(diagnostic.span),
        message=diagnostic.message,
        severity=_SEVERITIES[diagnostic.severity],
        code=diagnostic.code,
        code_description=types.CodeDescription(link_for(diagnostic.code)),
        source="lo-lsp",
        tags=[types.DiagnosticTag.Unnecessary] if diagnostic.faded else None,
        related_information=related or None,
    )
