"""Quick-fixes."""

from __future__ import annotations

import asyncio
from collections.abc import Iterator
from contextlib import suppress

from lsprotocol import types

from lo_lsp.server.client import lsp_diagnostic
from lo_lsp.server.features.edits import workspace_edit
from lo_lsp.server.open_file import OpenFile
from lo_lsp.server.server import LoServer
from lo_lsp.syntax.source import Span

SECONDS_TO_WAIT_FOR_ADVICE = 1.5


def register(server: LoServer) -> None:
    def quick_fixes(file: OpenFile, lines: Span) -> Iterator[types.CodeAction]:
        """Those of a diagnostic on these lines, and the repairs that would change them."""
        titles = set()
        for diagnostic in file.diagnostics:
            is_here = _touches(diagnostic.span, lines)
            for fix in diagnostic.fixes:
                is_repair = diagnostic.code == "unsafe-reachable"
                edits_here = is_repair and any(_touches(edit.span, lines) for edit in fix.edits)
                if (is_here or edits_here) and (fix.title, fix.edits) not in titles:
                    titles.add((fix.title, fix.edits))
                    yield types.CodeAction(
                        title=fix.title,
                        kind=types.CodeActionKind.QuickFix,
                        diagnostics=[lsp_diagnostic(diagnostic, file.uri, file.positions)],
                        is_preferred=fix.preferred or None,
                        edit=workspace_edit(server.client, file, fix.edits),
                    )

    options = types.CodeActionOptions(code_action_kinds=[types.CodeActionKind.QuickFix])

    @server.feature(types.TEXT_DOCUMENT_CODE_ACTION, options)
    async def code_actions(params: types.CodeActionParams) -> list[types.CodeAction]:
        file = await server.file_at_rest(params.text_document.uri)
        if params.context.only and types.CodeActionKind.QuickFix not in params.context.only:
            return []
        version, index = file.version, file.positions.lines
        start, end = map(index.line_of, file.positions.span(params.range))
        lines = Span(index.span_of(start).start, index.span_of(end).end)
        analysis = file.analysis
        if analysis and any(_touches(analysis.span(each), lines) for each in analysis.subjects):
            # The fixes come a moment after the verdict, and the user asked for them now.
            with suppress(TimeoutError):
                async with asyncio.timeout(SECONDS_TO_WAIT_FOR_ADVICE):
                    while file.version == version and file.is_working:
                        await file.changed.wait()
        return list(quick_fixes(file, lines)) if file.version == version else []


def _touches(one: Span, other: Span) -> bool:
    return one.start <= other.end and other.start <= one.end
