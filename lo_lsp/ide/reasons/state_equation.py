"""The reason that the state equation gives against an exact state."""

from __future__ import annotations

from collections.abc import Iterator

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.reasons.weights import sum_text
from lo_lsp.ide.wording import listed
from lo_lsp.semantics.evidence import StateEquation


def equation_reasons(analysis: Analysis, equation: StateEquation) -> Iterator[str]:
    target = listed([analysis.clause_phrase(index) for index in equation.targets])
    amount = sum_text(equation.weights)
    if equation.modulus is not None:
        yield f"No step changes {amount} modulo {equation.modulus}, and {target} needs a change."
    elif all(weight < 0 for _, weight in equation.weights):
        amount = sum_text(tuple((pattern, -weight) for pattern, weight in equation.weights))
        yield f"No step lowers {amount}, and {target} needs it lower than at the start."
    else:
        yield f"No step raises {amount}, and {target} needs it higher than at the start."
