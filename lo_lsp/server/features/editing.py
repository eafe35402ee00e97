"""Help with typing: completion, signatures and formatting."""

from __future__ import annotations

from lsprotocol import types

from lo_lsp.ide.line_index import LineIndex
from lo_lsp.ide.navigation.completion import TRIGGER_CHARACTERS, completions
from lo_lsp.ide.navigation.signature import Signature, signature_help
from lo_lsp.ide.navigation.vocabulary import is_partial
from lo_lsp.server.features.edits import lsp_edits
from lo_lsp.server.narrowing import narrowed
from lo_lsp.server.positions import Positions
from lo_lsp.server.server import LoServer
from lo_lsp.syntax.formatter import format_document
from lo_lsp.syntax.source import Span, TextEdit

_KINDS = {
    "predicate": types.CompletionItemKind.Function,
    "function": types.CompletionItemKind.Method,
    "constant": types.CompletionItemKind.EnumMember,
    "variable": types.CompletionItemKind.Variable,
    "keyword": types.CompletionItemKind.Keyword,
    "snippet": types.CompletionItemKind.Snippet,
    "symbol": types.CompletionItemKind.Operator,
}
_FIRST_KINDS = [
    kind for kind in types.CompletionItemKind if kind <= types.CompletionItemKind.Reference
]
"""Those of a client that names none."""


def register(server: LoServer) -> None:
    @server.feature(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(TRIGGER_CHARACTERS))
    def complete(params: types.CompletionParams) -> types.CompletionResult:
        file, offset = server.at(params)
        supports, capability = server.client.supports, "text_document.completion"
        has_snippets = supports(f"{capability}.completion_item.snippet_support")
        known = supports(f"{capability}.completion_item_kind.value_set") or _FIRST_KINDS
        kinds = {name: kind for name, kind in _KINDS.items() if kind in known}
        items = []
        for rank, each in enumerate(completions(file.document, offset)):
            snippet = each.snippet if has_snippets else None
            items.append(
                types.CompletionItem(
                    label=each.label,
                    kind=kinds.get(each.kind),
                    detail=each.detail or None,
                    sort_text=f"{rank:06}",
                    insert_text_format=types.InsertTextFormat.Snippet if snippet else None,
                    text_edit=types.TextEdit(file.positions.range(each.span), snippet or each.text),
                )
            )
        # In a long file they depend on what has been typed, so the editor must ask again.
        return types.CompletionList(True, items) if is_partial(file.document) else items

    @server.feature(types.TEXT_DOCUMENT_SIGNATURE_HELP, types.SignatureHelpOptions(["(", ","]))
    def signatures(params: types.SignatureHelpParams) -> types.SignatureHelp | None:
        file, offset = server.at(params)
        if (found := signature_help(file.document, offset)) is None:
            return None
        shown = list(map(signature, found.signatures))
        return types.SignatureHelp(shown, found.active_signature, found.active_parameter)

    def signature(found: Signature) -> types.SignatureInformation:
        path = "text_document.signature_help.signature_information.parameter_information"
        has_offsets = server.client.supports(f"{path}.label_offset_support")
        within = Positions(LineIndex(found.label), "utf-16")
        parameters = []
        for each in found.parameters:
            start, end = each.span
            offsets = within.length(Span(0, start)), within.length(Span(0, end))
            label = offsets if has_offsets else found.label[start:end]
            parameters.append(types.ParameterInformation(label, each.documentation or None))
        return types.SignatureInformation(found.label, parameters=parameters)

    @server.feature(types.TEXT_DOCUMENT_FORMATTING)
    def formatted(params: types.DocumentFormattingParams) -> list[types.TextEdit]:
        file = server.file(params.text_document.uri)
        text = format_document(file.document, server.configuration.settings.spelling)
        if text is None or text == file.document.text:
            return []
        whole = TextEdit(Span(0, len(file.document.text)), text)
        return lsp_edits(file, narrowed(file.document.text, whole))
