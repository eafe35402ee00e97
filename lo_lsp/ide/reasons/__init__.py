"""Why something is out of reach, in the user's own terms: a module for each kind of evidence."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from lo_lsp.ide.analysis import Analysis, Subject
from lo_lsp.ide.reasons.closure import closure_reasons
from lo_lsp.ide.reasons.exhaustion import exhaustion_reasons
from lo_lsp.ide.reasons.lack import lack_phrase, targets_of
from lo_lsp.ide.reasons.saturation import saturation_reasons
from lo_lsp.ide.reasons.state_equation import equation_reasons
from lo_lsp.ide.reasons.unfolding import folded
from lo_lsp.ide.wording import counted, sentence
from lo_lsp.semantics.evidence import (
    Closure,
    ConditionalClosure,
    Exhaustion,
    Refutation,
    StateEquation,
)
from lo_lsp.semantics.evidence.saturation import Saturation

MOST_REASONS = 12


def reasons(analysis: Analysis, subject: Subject) -> list[str]:
    """Whole sentences in Markdown, the most telling first."""
    lack = lack_phrase(analysis, subject)
    found = [sentence(lack)] if lack else []
    asked = set(targets_of(analysis, subject))
    for refutation in subject.refutations:
        # Targets are refuted together, and the others' reasons are not this one's.
        targets = tuple(index for index in refutation.targets if index in asked)
        if targets or not refutation.targets:
            found += islice(_sentences(analysis, refutation, targets), MOST_REASONS)
    return list(dict.fromkeys(found))[:MOST_REASONS]


def _sentences(
    analysis: Analysis, refutation: Refutation, targets: tuple[int, ...]
) -> Iterator[str]:
    if isinstance(refutation, Closure | ConditionalClosure):
        yield from closure_reasons(analysis, refutation, targets)
    elif isinstance(refutation, Exhaustion):
        yield from exhaustion_reasons(analysis, refutation, targets)
    elif isinstance(refutation, StateEquation):
        yield from equation_reasons(analysis, refutation)
    elif isinstance(refutation, Saturation):
        yield from saturation_reasons(analysis, refutation, targets)
    else:
        atoms = counted(len(refutation.atoms), "different atom")
        yield f"Only {atoms} can ever occur, and the proof covers every step on them."
        yield from _sentences(analysis, folded(refutation), targets)
