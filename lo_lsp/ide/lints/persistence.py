"""The fix that makes a predicate persistent throughout a file."""

from __future__ import annotations

from lo_lsp.ide.lints.predicates import clause_of, nodes_of, places, put_back, users_of
from lo_lsp.semantics.advice.shapes import copied
from lo_lsp.semantics.logic.formulas import Predicate
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.errors.wording import code_text, insertion
from lo_lsp.syntax.occurrences import Part
from lo_lsp.syntax.printer import predicate_name_text
from lo_lsp.syntax.rewrite import remove_statement, without_atoms
from lo_lsp.syntax.source import Fix, TextEdit
from lo_lsp.syntax.statement import Statement
from lo_lsp.syntax.token_edits import with_space_before

MOST_PREDICATES = 10
"""Each fix takes a pass over the file, so only the first few predicates get one."""


def make_persistent(document: Document, predicate: Predicate) -> Fix | None:
    """None if a `no` or an `each` has the predicate, since they would see facts that stay."""
    edits: list[TextEdit] = []
    for statement in users_of(document, predicate):
        clause = clause_of(statement)
        if any(each.part not in (Part.HEAD, Part.BODY) for each in places(statement)[predicate]):
            return None
        if clause and copied(clause):
            edits += remove_statement(document, statement, keep_documentation=True)
        else:
            relative = statement.remembered(_edits)[predicate]
            edits += [TextEdit(e.span.shifted(statement.offset), e.text) for e in relative]
    name = code_text("?" + predicate_name_text(predicate[0]))
    return Fix(f"Write {name} everywhere, as a persistent fact", tuple(edits))


def _edits(statement: Statement) -> dict[Predicate, list[TextEdit]]:
    return {predicate: _marked(statement, predicate) for predicate in places(statement)}


def _marked(statement: Statement, predicate: Predicate) -> list[TextEdit]:
    tree = statement.tree
    assert tree is not None
    idle = put_back(statement, predicate)
    edits = without_atoms(statement, tree.body, idle) if idle else []
    for formula in filter(None, (tree.head, tree.body)):
        for node in nodes_of(statement, formula, predicate):
            if node not in idle:
                edits.append(insertion(statement.tokens[node.first].start, "?"))
                if node.has_count:
                    edits += with_space_before(statement, node.last - 1, node.last)
    return sorted(edits, key=lambda edit: edit.span)
