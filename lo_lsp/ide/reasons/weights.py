"""A weighted sum of atoms, as text."""

from __future__ import annotations

from lo_lsp.ide.wording import code, counted
from lo_lsp.semantics.evidence import NAME, Weights
from lo_lsp.syntax.printer import atom_text

MOST_TERMS = 12


def sum_text(weights: Weights) -> str:
    text = ""
    for pattern, weight in sorted(weights, key=lambda item: (item[1] < 0, len(item[0])))[
        :MOST_TERMS
    ]:
        atom = code(atom_text(pattern, lambda n: "X" if n == NAME else "_"), 80)
        sign = (" − " if text else "−") if weight < 0 else (" + " if text else "")
        text += f"{sign}{f'{abs(weight)}·' if abs(weight) != 1 else ''}{atom}"
    more = len(weights) - MOST_TERMS
    return f"{text} + … ({counted(more, 'more term')})" if more > 0 else text
