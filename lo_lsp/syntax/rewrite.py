"""Edits to one clause for quick-fixes, in the file's own spelling and line ends.

The document has no errors, and `clause` is an index into `spec.program.clauses`.
"""

from __future__ import annotations

from collections.abc import Iterable, Set

from lo_lsp.syntax.document import Document
from lo_lsp.syntax.errors.wording import insertion
from lo_lsp.syntax.lines import before_spaces, starts_line
from lo_lsp.syntax.occurrences import Variable, variables_of
from lo_lsp.syntax.printer import spelling_of, unused_variables
from lo_lsp.syntax.source import Span, TextEdit
from lo_lsp.syntax.statement import Statement
from lo_lsp.syntax.token_edits import (
    may_lose_quantifier,
    renamed,
    replaced,
    with_space_after,
    with_space_before,
    without_binders,
)
from lo_lsp.syntax.tree import (
    AtomNode,
    Chain,
    Formula,
    Group,
    Quantified,
    Tree,
    Unit,
    atoms_in,
    children,
)

Edits = tuple[TextEdit, ...]


def bind_fresh(document: Document, clause: int, variable: int) -> Edits:
    """Put a `forall` before the first use of a variable that only the body has."""
    statement, tree = _clause(document, clause)
    bound = _by_number(statement)[variable]
    edits = [] if bound.binder is None else without_binders(statement, [bound.binder])
    name = bound.name
    if name == "_":
        name = next(unused_variables({each.name for each in variables_of(statement)}))
        edits += renamed(statement, bound.uses, name)
    *outer, node = _path_to(tree.body, bound.uses[0], bound.uses[-1])
    if isinstance(node, Chain):
        node = next(part for part in node.parts if part.last >= bound.uses[0])
    enclosing = [each for each in outer if isinstance(each, Quantified)]
    if enclosing and enclosing[-1].body.first == node.first:
        last_binder = statement.tokens[enclosing[-1].quantifier.last - 1]
        return _sorted([*edits, insertion(last_binder.end, f", {name}")])
    quantifier = spelling_of(document.text).quantifier([name])
    return _sorted([*edits, insertion(statement.tokens[node.first].start, f"{quantifier} ")])


def name_variable(document: Document, clause: int, variable: int, name: str) -> Edits:
    statement = document.clauses[clause]
    return _sorted(renamed(statement, _by_number(statement)[variable].tokens, name))


def remove_copy(document: Document, clause: int, place: int) -> Edits:
    """Remove one copy of the body's atom at `place`, counting the written atoms from 0."""
    statement, tree = _clause(document, clause)
    atom = atoms_in(tree.body)[place]
    count = int(statement.tokens[atom.last].text) if atom.has_count else 1
    if count > 2:
        return _sorted(replaced(statement, atom.last, atom.last, str(count - 1)))
    if count == 2:
        return _sorted(with_space_before(statement, atom.last - 1, atom.last))
    return _sorted([*without_atoms(statement, tree.body, {atom}), *_idle_binders(statement, atom)])


def without_atoms(statement: Statement, formula: Formula, atoms: Set[AtomNode]) -> list[TextEdit]:
    """Remove these atoms from a head or a body, and leave `bot` where nothing is left."""
    if _is_all(formula, atoms):
        return replaced(statement, formula.first, formula.last, spelling_of(statement.source).bot)
    kept, edits = children(formula), []
    if isinstance(formula, Chain) and formula.kind == "par":
        kept = tuple([part for part in formula.parts if not _is_all(part, atoms)])
        for part in formula.parts:
            if part.first > kept[-1].first:
                edits += with_space_before(statement, part.first - 1, part.last)
            elif part not in kept:
                edits += with_space_after(statement, part.first, part.last + 1)
    elif isinstance(formula, Group) and _leaves_one_atom(formula.inner, atoms):
        edits += [TextEdit(statement.tokens[n].span, "") for n in (formula.first, formula.last)]
    return edits + [edit for part in kept for edit in without_atoms(statement, part, atoms)]


def add_condition(statement: Statement, condition: str) -> TextEdit:
    tree = statement.tree
    assert tree is not None
    if tree.conditions:
        return insertion(statement.span_of(tree.conditions[-1]).end, f", {condition}")
    follower = tree.broadcasts[0].first if tree.broadcasts else len(statement.tokens) - 1
    return insertion(statement.tokens[follower - 1].end, f" when {condition}")


def add_broadcast(document: Document, statement: Statement, broadcast: str) -> TextEdit:
    """On a line of its own, after the others, so that it takes no atom from them."""
    return insertion(statement.tokens[-2].end, f"{document.line_end}    {broadcast}")


def remove_clause(document: Document, clause: int) -> Edits:
    return remove_statement(document, document.clauses[clause])


def remove_statement(
    document: Document, statement: Statement, keep_documentation: bool = False
) -> Edits:
    """Remove it with the comments on its own lines, and those right above it."""
    text = document.text
    start = min(
        [statement.span, *([] if keep_documentation else statement.documentation_lines)]
    ).start
    end = statement.offset + len(statement.source)
    if starts_line(text, before_spaces(text, start)):
        ends_line = end == len(text) or text[end - 1] in "\r\n"
        return (TextEdit(Span(before_spaces(text, start) if ends_line else start, end), ""),)
    return (TextEdit(Span(before_spaces(text, start), statement.span.end), ""),)


def replace_head(document: Document, clause: int, text: str) -> Edits:
    statement, tree = _clause(document, clause)
    assert tree.head is not None
    return _sorted(replaced(statement, tree.head.first, tree.head.last, text))


def insert_after_clause(document: Document, clause: int, lines: Iterable[str]) -> Edits:
    """Add whole lines below a clause."""
    statement = document.clauses[clause]
    return (insert_lines(document, statement.offset + len(statement.source), lines),)


def insert_lines(document: Document, offset: int, lines: Iterable[str]) -> TextEdit:
    """Add whole lines at an offset between statements, breaking the line there if need be."""
    line_end = document.line_end
    opening = "" if starts_line(document.text, offset) else line_end
    return insertion(offset, opening + "".join(line + line_end for line in lines))


def insert_above(document: Document, statement: Statement, line: str) -> TextEdit:
    """Add a line between a statement and its documentation."""
    text = document.text
    margin = before_spaces(text, statement.span.start)
    indent = text[margin : statement.span.start] if starts_line(text, margin) else ""
    return insert_lines(document, margin, [indent + line])


def _clause(document: Document, clause: int) -> tuple[Statement, Tree]:
    statement = document.clauses[clause]
    assert statement.tree is not None
    return statement, statement.tree


def _by_number(statement: Statement) -> list[Variable]:
    """A `forall` before the head leaves no trace in the numbering."""
    numbered = [each for each in variables_of(statement) if each.is_fresh or each.uses]
    return sorted(numbered, key=lambda each: (each.tokens if each.is_fresh else each.uses)[0])


def _path_to(formula: Formula, first: int, last: int) -> list[Formula]:
    """The formulas that hold all these tokens, outermost first."""
    holders = [each for each in children(formula) if each.first <= first and last <= each.last]
    return [formula, *(_path_to(holders[0], first, last) if holders else ())]


def _is_all(formula: Formula, atoms: Set[AtomNode]) -> bool:
    if isinstance(formula, Unit) or (isinstance(formula, Chain) and formula.kind != "par"):
        return False
    if isinstance(formula, AtomNode):
        return formula in atoms
    return all(_is_all(part, atoms) for part in children(formula))


def _leaves_one_atom(formula: Formula, atoms: Set[AtomNode]) -> bool:
    if not isinstance(formula, Chain) or formula.kind != "par":
        return False
    kept = [part for part in formula.parts if not _is_all(part, atoms)]
    return len(kept) == 1 and isinstance(kept[0], AtomNode)


def _idle_binders(statement: Statement, atom: AtomNode) -> list[TextEdit]:
    """Remove the binders that only this atom uses, unless their `forall` goes with it."""
    assert statement.tree is not None
    path = _path_to(statement.tree.body, atom.first, atom.last)
    doomed = next(each for each in path if _is_all(each, {atom}))
    idle = {
        each.binder
        for each in variables_of(statement)
        if each.binder is not None and each.uses
        if each.binder < doomed.first <= each.uses[0] and each.uses[-1] <= doomed.last
    }
    return without_binders(statement, idle) if may_lose_quantifier(statement) else []


def _sorted(edits: Iterable[TextEdit]) -> Edits:
    useful = [edit for edit in edits if edit.text or edit.span.start < edit.span.end]
    return tuple(sorted(useful, key=lambda edit: edit.span))
