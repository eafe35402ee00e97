"""A derivation in the forms that leave the editor."""

from __future__ import annotations

import json
from collections.abc import Callable

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.derivation import Derivation
from lo_lsp.ide.export.data import trace_data
from lo_lsp.ide.export.latex import latex_proof
from lo_lsp.ide.export.picture import token_picture
from lo_lsp.ide.export.text import derivation_text


class TooLargeToExport(Exception):
    """The argument says so, to the user."""


def _json(analysis: Analysis, derivation: Derivation) -> str:
    def line(clause: int) -> dict[str, object]:
        return {"line": analysis.lines.place_of(analysis.spec.clauses[clause].span.start)[0]}

    return json.dumps(trace_data(analysis, derivation, line), indent=2, ensure_ascii=False)


_EXPORTERS: dict[str, Callable[[Analysis, Derivation], str | None]] = {
    "text": derivation_text,
    "json": _json,
    "svg": token_picture,
    "latex": latex_proof,
}
FORMATS = tuple(_EXPORTERS)


def export(analysis: Analysis, derivation: Derivation, form: str) -> str:
    text = _EXPORTERS[form](analysis, derivation)
    if text is None:
        raise TooLargeToExport(f"This trace is too large for {form}. Export it as text or JSON.")
    return text + "\n"
