"""Whether the search is sure to end, and how much of the paper's fixpoint is at hand."""

from __future__ import annotations

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.wording import code, counted
from lo_lsp.semantics.fixpoint.levels import beyond_the_paper
from lo_lsp.syntax.printer import atom_text

_GUARANTEES = {
    "propositional": "the spec has no variables",
    "monadic": "no atom has more than one argument",
    "folded": "each predicate has at most one argument that links atoms together",
}


def termination_sentence(analysis: Analysis) -> str:
    assert analysis.report is not None
    termination = analysis.report.termination
    if termination.clause is None:
        return f"The search always ends: {_GUARANTEES[termination.kind]}."
    where = analysis.clause_phrase(termination.clause)
    if termination.kind == "conditions":
        return "The search may not end on every spec with `when`, `each` or `?`."
    if termination.atom is None:
        return f"The search may not end: {where} asks for an exact state with `one`."
    variables = analysis.spec.clauses[termination.clause].variables
    atom = code(atom_text(termination.atom, variables.__getitem__))
    cause = "links atoms by more than one argument"
    if termination.kind == "functions":
        cause = "has a variable inside a function symbol"
    return f"The search may not end on every spec like this one: {atom} in {where} {cause}."


def fixpoint_note(analysis: Analysis) -> str | None:
    """What is missing from the fixpoint at hand, if anything."""
    fixpoint = analysis.advice.fixpoint
    if (beyond := beyond_the_paper(analysis.spec.program)) is not None:
        return f"The paper's fixpoint is not defined for a spec with `{beyond.word}`."
    if fixpoint is None:
        return "The fixpoint has not been computed yet."
    if fixpoint.complete:
        return None
    levels = counted(fixpoint.steps, "level")
    return f"The fixpoint is large: this is its first {levels}. `lo-lsp fixpoint` goes further."
