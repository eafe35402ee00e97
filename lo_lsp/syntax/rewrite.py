"""Edits to one clause for quick-fixes, in the file's own spelling and line ends.

The document has no errors, and `clause` is an index into `spec.program.clauses`.
"""

from __future__ import annotations

from collections.abc import Iterable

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
from lo_lsp.syntax.tree import AtomNode, Chain, Formula, Group, Quantified, Tree, atoms_in, children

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


def remove_copy(document: Document, clause: int, place: int) -> Edits:
    """Remove one copy of the body's atom at `place`, counting the written atoms from 0."""
    statement, tree = _clause(document, clause)
    atom = atoms_in(tree.body)[place]
    count = int(statement.tokens[atom.last].text) if atom.has_count else 1
    if count > 2:
        return _sorted(replaced(statement, atom.last, atom.last, str(count - 1)))
    if count == 2:
        return _sorted(with_space_before(statement, atom.last - 1, atom.last))
    *outer, doomed = _path_to(tree.body, atom.first, atom.last)
    while outer and not isinstance(outer[-1], Chain):
        doomed = outer.pop()
    if outer and isinstance(outer[-1], Chain) and outer[-1].kind == "par":
        edits = _without_part(statement, outer[-1], doomed, outer[-2] if outer[1:] else None)
    else:
        edits = replaced(statement, doomed.first, doomed.last, spelling_of(document.text).bot)
    return _sorted([*edits, *_without_idle_binders(statement, doomed)])


def remove_clause(document: Document, clause: int) -> Edits:
    """Remove a clause with its documentation and the comments on its own lines."""
    statement, text = document.clauses[clause], document.text
    start = min([statement.span, *statement.documentation_lines]).start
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


def _without_part(
    statement: Statement, chain: Chain, part: Formula, around: Formula | None
) -> list[TextEdit]:
    if part is chain.parts[-1]:
        edits = with_space_before(statement, part.first - 1, part.last)
    else:
        edits = with_space_after(statement, part.first, part.last + 1)
    kept, *others = [each for each in chain.parts if each is not part]
    if isinstance(around, Group) and isinstance(kept, AtomNode) and not others:
        opening, closing = statement.tokens[around.first], statement.tokens[around.last]
        edits += [TextEdit(opening.span, ""), TextEdit(closing.span, "")]
    return edits


def _without_idle_binders(statement: Statement, doomed: Formula) -> list[TextEdit]:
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
