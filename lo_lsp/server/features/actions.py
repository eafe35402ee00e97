"""Quick-fixes."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Iterator
from contextlib import suppress

from lsprotocol import types

from lo_lsp.ide.analysis import Subject
from lo_lsp.server.features.edits import workspace_edit
from lo_lsp.server.narrowing import narrowed
from lo_lsp.server.open_file import OpenFile
from lo_lsp.server.server import LoServer, RequestFailed
from lo_lsp.syntax.source import Diagnostic, Fix, Span

SECONDS_TO_WAIT_FOR_ADVICE = 1.5
"""For all of it, and as long again for a failure's first fix."""
LITERAL_ACTIONS = "text_document.code_action.code_action_literal_support"
APPLY_FIX = "lo.applyFix"
"""For an editor whose code actions can only be commands."""

_QUICK_FIX = types.CodeActionKind.QuickFix


def register(server: LoServer) -> None:
    client = server.client

    @server.feature(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions([_QUICK_FIX]))
    async def code_actions(params: types.CodeActionParams) -> types.CodeActionResult:
        file = await server.file_at_rest(params.text_document.uri)
        if params.context.only and not {_QUICK_FIX, ""}.intersection(params.context.only):
            return []
        version, index = file.version, file.positions.lines
        start, end = map(index.line_of, file.positions.span(params.range))
        lines = Span(index.span_of(start).start, index.span_of(end).end)
        # The fixes come a moment after the verdict, and the user asked for them now.
        if _subjects(file, lines):
            await _advice(file, version, lambda: False)
        if file.version == version and any(each.failed for each in _subjects(file, lines)):
            await _advice(file, version, lambda: any(_fixes(file, lines)))
        fixes = _fixes(file, lines) if file.version == version else ()
        if client.supports(LITERAL_ACTIONS):
            return [action(file, diagnostic, fix) for diagnostic, fix in fixes]
        if client.supports("workspace.apply_edit"):
            return [command(file, fix) for _, fix in fixes]
        return []

    def edit_of(file: OpenFile, fix: Fix) -> types.WorkspaceEdit:
        edits = (part for edit in fix.edits for part in narrowed(file.document.text, edit))
        return workspace_edit(client, file, edits)

    def action(file: OpenFile, diagnostic: Diagnostic, fix: Fix) -> types.CodeAction:
        can_prefer = client.supports("text_document.code_action.is_preferred_support")
        return types.CodeAction(
            title=fix.title,
            kind=_QUICK_FIX,
            diagnostics=[client.diagnostic(diagnostic, file.uri, file.positions)],
            is_preferred=(fix.preferred and can_prefer) or None,
            edit=edit_of(file, fix),
        )

    def command(file: OpenFile, fix: Fix) -> types.Command:
        arguments = [file.uri, file.version, edit_of(file, fix)]
        return types.Command(fix.title, APPLY_FIX, arguments=arguments)

    @server.command(APPLY_FIX)
    def apply_fix(uri: str, version: int, edit: types.WorkspaceEdit) -> None:
        if server.file(uri).version != version:
            raise RequestFailed("The fix was made for an earlier text.")
        server.workspace_apply_edit(types.ApplyWorkspaceEditParams(edit))


async def _advice(file: OpenFile, version: int, is_enough: Callable[[], bool]) -> None:
    with suppress(TimeoutError):
        async with asyncio.timeout(SECONDS_TO_WAIT_FOR_ADVICE):
            while file.version == version and file.is_working and not is_enough():
                await file.changed.wait()


def _subjects(file: OpenFile, lines: Span) -> list[Subject]:
    analysis = file.analysis
    return [s for s in analysis.subjects if _touches(analysis.span(s), lines)] if analysis else []


def _fixes(file: OpenFile, lines: Span) -> Iterator[tuple[Diagnostic, Fix]]:
    """Those of a diagnostic on these lines, and the repairs that would change them."""
    offered = set()
    for diagnostic in file.diagnostics:
        is_here = _touches(diagnostic.span, lines)
        for fix in diagnostic.fixes:
            is_repair = diagnostic.code == "unsafe-reachable"
            edits_here = is_repair and any(_touches(edit.span, lines) for edit in fix.edits)
            if (is_here or edits_here) and (fix.title, fix.edits) not in offered:
                offered.add((fix.title, fix.edits))
                yield diagnostic, fix


def _touches(one: Span, other: Span) -> bool:
    return one.start <= other.end and other.start <= one.end
