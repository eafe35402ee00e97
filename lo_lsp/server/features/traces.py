"""The requests behind the editors' trace views: `lo/trace` and `lo/export`."""

from __future__ import annotations

from typing import Any

from lsprotocol import types

from lo_lsp.ide.analysis import Subject
from lo_lsp.ide.export import FORMATS, TooLargeToExport, export
from lo_lsp.ide.export.data import Json
from lo_lsp.ide.lenses import NO_VERDICT
from lo_lsp.ide.trace_view import chosen_subject, message_view, trace_of, trace_view
from lo_lsp.ide.wording import sentence
from lo_lsp.server.features.play import PLAYED, locator, played
from lo_lsp.server.open_file import OpenFile
from lo_lsp.server.server import LoServer, RequestFailed


def register(server: LoServer) -> None:
    def asked_for(params: Any) -> tuple[OpenFile, Subject | None]:
        file, where = (
            server.file(str(getattr(params, "uri", None))),
            getattr(params, "position", None),
        )
        offset = where and file.positions.offset(types.Position(where.line, where.character))
        key = getattr(params, "subject", None)
        return file, chosen_subject(file.analysis, key, offset) if file.analysis else None

    @server.feature("lo/trace")
    def trace(params: Any) -> Json:
        file, subject = asked_for(params)
        analysis, key = file.analysis, getattr(params, "subject", None)
        if analysis is None:
            view = message_view(key, "No verdict", sentence(f"there is {NO_VERDICT}"))
        elif key == PLAYED:
            run = trace_of(analysis, played(file), locator(file, analysis))
            view = {**message_view(key, "The run so far", ""), "kind": "trace", "trace": run}
        elif subject is None:
            summary = "That statement is gone." if key else "The file has no goal and no property."
            view = message_view(None, "Nothing to show", summary)
        else:
            view = trace_view(analysis, subject, locator(file, analysis))
        return {"version": file.version, **view}

    @server.feature("lo/export")
    def exported(params: Any) -> Json:
        file, subject = asked_for(params)
        form = getattr(params, "format", None)
        if form not in FORMATS:
            raise RequestFailed(f"The format must be one of {', '.join(FORMATS)}.")
        derivation = file.analysis.derivation(subject) if file.analysis and subject else None
        if getattr(params, "subject", None) == PLAYED:
            derivation = played(file)
        if file.analysis is None or derivation is None:
            raise RequestFailed("There is no trace to export here.")
        try:
            return {"text": export(file.analysis, derivation, form)}
        except TooLargeToExport as reason:
            raise RequestFailed(str(reason)) from None
