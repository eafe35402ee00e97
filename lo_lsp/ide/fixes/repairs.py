"""Fixes for a reachable property."""

from __future__ import annotations

from collections.abc import Iterator

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.wording import code
from lo_lsp.semantics.logic.rules import written_atoms
from lo_lsp.semantics.report import Repair
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.printer import atom_text
from lo_lsp.syntax.rewrite import bind_fresh, remove_copy
from lo_lsp.syntax.source import Fix


def repair_fixes(document: Document, analysis: Analysis, target: int) -> Iterator[Fix]:
    repairs = [repair for repair in analysis.advice.repairs if target in repair.mends]
    for repair in repairs:
        rewrite = bind_fresh if repair.kind == "fresh" else remove_copy
        edits = rewrite(document, repair.clause, repair.place)
        yield Fix(_title(analysis, repair), edits, preferred=repair is repairs[0])


def _title(analysis: Analysis, repair: Repair) -> str:
    where = analysis.clause_phrase(repair.clause)
    variables = analysis.spec.clauses[repair.clause].variables
    if repair.kind == "fresh":
        quantifier = analysis.spelling.quantifier([variables[repair.place]])
        return f"Repair: add {code(quantifier)} to {where}, so that it makes a fresh name"
    copies = list(written_atoms(analysis.spec.program.clauses[repair.clause].body))[repair.place]
    atom = code(atom_text(copies.atom, variables.__getitem__), 60)
    if repair.kind == "consume":
        return f"Repair: let {where} consume {atom} and not put it back"
    return f"Repair: let {where} produce one {atom} less"
