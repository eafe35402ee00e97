"""Fixes for a reachable property."""

from __future__ import annotations

from collections.abc import Iterator

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.lints.environment import environment_clauses
from lo_lsp.ide.wording import code
from lo_lsp.semantics.advice.offers import Fresh, Surplus
from lo_lsp.semantics.advice.situations import Part, variables_in
from lo_lsp.semantics.logic.formulas import Absence, Broadcast, Comparison
from lo_lsp.semantics.logic.rules import written_atoms
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.printer import (
    Spelling,
    absence_text,
    atom_text,
    broadcast_text,
    comparison_text,
    unused_variables,
)
from lo_lsp.syntax.rewrite import (
    Edits,
    add_broadcast,
    add_condition,
    bind_fresh,
    name_variable,
    remove_copy,
)
from lo_lsp.syntax.source import Fix, TextEdit


def repair_fixes(document: Document, analysis: Analysis, target: int) -> Iterator[Fix]:
    # The comment may be younger than the advice.
    environment = environment_clauses(analysis.spec)
    repairs = [
        r for r in analysis.advice.repairs if target in r.mends and r.clause not in environment
    ]
    for repair in repairs:
        if isinstance(repair.edit, Fresh):
            title, edits = _fresh(document, analysis, repair.clause, repair.edit)
        elif isinstance(repair.edit, Surplus):
            title, edits = _surplus(document, analysis, repair.clause, repair.edit)
        else:
            title, edits = _addition(document, analysis, repair.clause, repair.edit)
        yield Fix(f"Repair: {title}", edits, preferred=repair is repairs[0])


def _fresh(document: Document, analysis: Analysis, clause: int, edit: Fresh) -> tuple[str, Edits]:
    name = analysis.spec.clauses[clause].variables[edit.variable]
    quantifier, where = code(analysis.spelling.quantifier([name])), analysis.clause_phrase(clause)
    title = f"add {quantifier} to {where}, so that it makes a fresh name"
    return title, bind_fresh(document, clause, edit.variable)


def _surplus(
    document: Document, analysis: Analysis, clause: int, edit: Surplus
) -> tuple[str, Edits]:
    rule, where = analysis.spec.program.clauses[clause], analysis.clause_phrase(clause)
    atom = list(written_atoms(rule.body))[edit.place].atom
    text = code(atom_text(atom, analysis.spec.clauses[clause].variables.__getitem__), 60)
    is_read = atom in dict(rule.head)
    change = f"consume {text} and not put it back" if is_read else f"produce one {text} less"
    return f"let {where} {change}", remove_copy(document, clause, edit.place)


def _addition(document: Document, analysis: Analysis, clause: int, part: Part) -> tuple[str, Edits]:
    names, edits = _names(document, analysis, clause, variables_in(part))
    statement, spelling = document.clauses[clause], analysis.spelling
    if isinstance(part, Broadcast):
        text = broadcast_text(part, names.__getitem__, spelling)
        edits.append(add_broadcast(document, statement, text))
    else:
        if isinstance(part, Absence):
            text = absence_text(part, names.__getitem__, spelling)
        else:
            text = _comparison(part, names, spelling)
        edits.append(add_condition(statement, text))
        text = text if statement.tree and statement.tree.conditions else f"when {text}"
    return f"add {code(text, 80)} to {analysis.clause_phrase(clause)}", tuple(edits)


def _comparison(comparison: Comparison, names: dict[int, str], spelling: Spelling) -> str:
    """With the variable that the rule has first on the left, as in `T >= H`."""
    left, relation, right = comparison
    if isinstance(left, int) and isinstance(right, int) and left > right:
        return f"{names[right]} {spelling.relation(relation.replace('<', '>'))} {names[left]}"
    return comparison_text(comparison, names.__getitem__, spelling)


def _names(
    document: Document, analysis: Analysis, clause: int, uses: list[int]
) -> tuple[dict[int, str], list[TextEdit]]:
    """A name for each variable that a new part uses, and the edits for those that were `_`."""
    written = analysis.spec.clauses[clause].variables
    own = analysis.spec.program.clauses[clause].variable_count
    names, edits, spare = {}, list[TextEdit](), unused_variables(written)
    for variable in dict.fromkeys(uses):
        if variable >= own:
            names[variable] = "_" if uses.count(variable) == 1 else next(spare)
        elif written[variable] == "_":
            names[variable] = next(spare)
            edits += name_variable(document, clause, variable, names[variable])
        else:
            names[variable] = written[variable]
    return names, edits
