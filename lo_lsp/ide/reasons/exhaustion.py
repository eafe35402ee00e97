"""The reason that a list of all reachable states gives."""

from __future__ import annotations

from collections.abc import Iterator

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.wording import code, counted, listed
from lo_lsp.semantics.evidence import Exhaustion
from lo_lsp.syntax.printer import predicate_name_text


def exhaustion_reasons(
    analysis: Analysis, exhaustion: Exhaustion, targets: tuple[int, ...]
) -> Iterator[str]:
    states = counted(len(exhaustion.states), "state")
    names = listed([code(predicate_name_text(name)) for name, _ in exhaustion.plentiful])
    aside = f", with any number of {names}" if names else ""
    fitted = listed(list(map(analysis.clause_phrase, targets)), joint="or") or "a property"
    yield f"All runs stay within {states}, up to renaming{aside}, and none fits {fitted}."
