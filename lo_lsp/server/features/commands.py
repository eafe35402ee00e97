"""The commands that lenses carry and that editors bind to keys."""

from __future__ import annotations

from typing import Any

from lo_lsp.ide.export.text import derivation_text
from lo_lsp.ide.lenses import NO_VERDICT, title
from lo_lsp.ide.reasons import reasons
from lo_lsp.ide.trace_view import chosen_subject
from lo_lsp.ide.wording import sentence
from lo_lsp.server.open_file import OpenFile
from lo_lsp.server.server import LoServer, RequestFailed

CHECK, RUN_LONGER, STOP, EXPLAIN = "lo.check", "lo.runLonger", "lo.stop", "lo.explain"
SHOW_TRACE = "lo.showTrace"
"""The client's own command."""


def register(server: LoServer) -> None:
    def file_of(arguments: tuple[Any, ...]) -> OpenFile:
        match arguments:
            case ({"uri": str(uri)},):
                return server.file(uri)
        raise RequestFailed('The command takes one argument, {"uri": …}.')

    @server.command(CHECK)
    def check(*arguments: Any) -> None:
        file_of(arguments).check()

    @server.command(RUN_LONGER)
    def run_longer(*arguments: Any) -> None:
        file_of(arguments).check(longer=True)

    @server.command(STOP)
    def stop(*arguments: Any) -> None:
        file_of(arguments).stop()

    @server.command(EXPLAIN)
    def explain(*arguments: Any) -> None:
        analysis = file_of(arguments).analysis
        subject = chosen_subject(analysis, arguments[0].get("subject"), None) if analysis else None
        if analysis is None or subject is None:
            server.client.show(sentence("there is nothing to check" if analysis else NO_VERDICT))
            return
        derivation = analysis.derivation(subject)
        details = reasons(analysis, subject)
        if derivation is not None:
            details = [derivation_text(analysis, derivation, folded=True)]
        server.client.show("\n".join([sentence(title(analysis, subject)), *details]))
