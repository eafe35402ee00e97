"""Fixes for an invariant that does not hold."""

from __future__ import annotations

from collections.abc import Iterator

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.wording import code
from lo_lsp.semantics.logic.terms import variables_of
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.printer import multiset_text, unused_variables
from lo_lsp.syntax.rewrite import remove_clause, replace_head
from lo_lsp.syntax.source import Fix


def false_invariant_fixes(document: Document, analysis: Analysis, clause: int) -> Iterator[Fix]:
    for weakening in analysis.advice.weakenings:
        if weakening.clause == clause:
            names = dict(enumerate(analysis.spec.clauses[clause].variables))
            spare = unused_variables(set(names.values()))
            used = variables_of(atom for atom, _ in weakening.head)
            names |= {variable: next(spare) for variable in used if variable not in names}
            head = multiset_text(weakening.head, names.__getitem__, analysis.spelling)
            title = f"Weaken the invariant to {code(head, 80)}, which is proved"
            yield Fix(title, replace_head(document, clause, head), preferred=True)
    yield Fix("Remove this invariant", remove_clause(document, clause))
