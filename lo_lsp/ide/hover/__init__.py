"""Hovers, as Markdown."""

from __future__ import annotations

from typing import NamedTuple

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.hover.connectives import MEANINGS
from lo_lsp.ide.hover.markdown import prose
from lo_lsp.ide.hover.predicate import predicate_sections
from lo_lsp.ide.hover.result import result_sections
from lo_lsp.ide.navigation.symbol import Symbol, symbol_at
from lo_lsp.ide.wording import code
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.source import Span


class Hover(NamedTuple):
    span: Span
    markdown: str


def hover(document: Document, analysis: Analysis | None, offset: int) -> Hover | None:
    """A result shows anywhere on its statement, above what the symbol under the cursor means."""
    statement, symbol = document.statement_at(offset), symbol_at(document, offset)
    if statement is None:
        return None
    parts = []
    subject = analysis.subject_at(offset) if analysis else None
    # The implicit goal borrows a rule's place, and shows there only on its own atom.
    is_on_init = symbol is not None and symbol.name == "init"
    if analysis and subject and (is_on_init or not analysis.origin(subject).implicit):
        parts.append(result_sections(analysis, subject))
    if symbol is not None:
        parts.append(_symbol_sections(analysis, symbol))
    if statement.documentation and (subject or (symbol and symbol.kind == "label")):
        parts.append([prose(statement.documentation)])
    markdown = "\n\n---\n\n".join("\n\n".join(sections) for sections in parts if sections)
    return Hover(symbol.span if symbol else statement.span, markdown) if markdown else None


def _symbol_sections(analysis: Analysis | None, symbol: Symbol) -> list[str]:
    if symbol.kind in ("connective", "keyword"):
        return [MEANINGS[symbol.name]]
    if symbol.kind == "predicate":
        return predicate_sections(analysis, symbol.predicate) if analysis else []
    name = code(symbol.statement.text_of(symbol.span))
    if symbol.variable and symbol.variable.is_local:
        return [f"{name} is a **variable** of this `no` or `each` alone: any term fits it."]
    if symbol.is_fresh:
        return [f"{name} is a **fresh name**: each time, it is new, and later than all so far."]
    if symbol.kind == "variable":
        return [f"{name} is a **variable**: it may stand for any term, even one in use already."]
    return [f"{name} is a **constant**."] if symbol.kind == "constant" else []
