"""Where verdicts show: lenses, hovers and inlay hints."""

from __future__ import annotations

from lsprotocol import types

from lo_lsp.ide.hover import hover
from lo_lsp.ide.inlay_hints import inlay_hints
from lo_lsp.ide.lenses import Lens, lenses, lenses_when_broken
from lo_lsp.ide.plain_text import plain_text
from lo_lsp.server.features.commands import CHECK, EXPLAIN, RUN_LONGER, SHOW_TRACE, STOP
from lo_lsp.server.open_file import OpenFile
from lo_lsp.server.server import LoServer


def register(server: LoServer) -> None:
    def command(file: OpenFile, lens: Lens) -> types.Command:
        if lens.action is None:
            return types.Command(lens.title, "")
        show = SHOW_TRACE if server.client.has_trace_view else EXPLAIN
        name = {"show": show, "check": CHECK, "run longer": RUN_LONGER, "stop": STOP}[lens.action]
        # VS Code draws `$(name)` in a lens as an icon.
        title = lens.title.replace("$(", "$\u200b(")
        return types.Command(title, name, arguments=[{"uri": file.uri, "subject": lens.subject}])

    @server.feature(types.TEXT_DOCUMENT_CODE_LENS)
    async def code_lenses(params: types.CodeLensParams) -> list[types.CodeLens]:
        file = await server.file_at_rest(params.text_document.uri)
        found = lenses(file.analysis) if file.analysis else lenses_when_broken(file.document)
        return [
            types.CodeLens(
                file.positions.range(file.positions.lines.first_line(lens.span)),
                command(file, lens),
            )
            for lens in sorted(found, key=lambda lens: lens.span)
        ]

    @server.feature(types.TEXT_DOCUMENT_HOVER)
    def hovered(params: types.HoverParams) -> types.Hover | None:
        file, offset = server.at(params)
        if (found := hover(file.document, file.analysis, offset)) is None:
            return None
        formats = server.client.supports("text_document.hover.content_format")
        kind = formats[0] if formats else types.MarkupKind.PlainText
        text = found.markdown if kind == types.MarkupKind.Markdown else plain_text(found.markdown)
        return types.Hover(types.MarkupContent(kind, text), file.positions.range(found.span))

    @server.feature(types.TEXT_DOCUMENT_INLAY_HINT)
    async def hints(params: types.InlayHintParams) -> list[types.InlayHint]:
        file = await server.file_at_rest(params.text_document.uri)
        start, end = file.positions.span(params.range)
        return [
            types.InlayHint(
                file.positions.position(offset), label, tooltip=tooltip, padding_left=True
            )
            for offset, label, tooltip in (inlay_hints(file.analysis) if file.analysis else ())
            if start <= offset <= end
        ]
