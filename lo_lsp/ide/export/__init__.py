"""A derivation in the forms that leave the editor."""

from __future__ import annotations

from pkgutil import resolve_name

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.derivation import Derivation

_EXPORTERS = {
    "text": "text:derivation_text",
    "json": "data:json_trace",
    "svg": "picture:best_picture",
    "tokens": "picture:token_picture",
    "latex": "latex:latex_proof",
    "mermaid": "mermaid:mermaid_diagram",
    "itf": "itf:itf_trace",
}
"""By name, so that a plain `check` loads only the text. Each gives None for a run too large."""
FORMATS = tuple(_EXPORTERS)


class TooLargeToExport(Exception):
    """The argument says so, to the user."""


def export(analysis: Analysis, derivation: Derivation, form: str) -> str:
    text: str | None = resolve_name(f"{__name__}.{_EXPORTERS[form]}")(analysis, derivation)
    if text is None:
        raise TooLargeToExport(f"This trace is too large for {form}. Export it as text or JSON.")
    return text + "\n"
