"""Where the statements of a file name each predicate."""

from __future__ import annotations

from collections import defaultdict

from lo_lsp.semantics.logic.formulas import Clause, Predicate
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.occurrences import Occurrence, Role, occurrences_of
from lo_lsp.syntax.statement import Statement
from lo_lsp.syntax.tree import AtomNode, Formula, atoms_in


def clause_of(statement: Statement) -> Clause | None:
    formula = statement.meaning.formula if statement.meaning else None
    return formula if isinstance(formula, Clause) else None


def users_of(document: Document, predicate: Predicate) -> list[Statement]:
    return [each for each in document.statements if predicate in places(each)]


def places(statement: Statement) -> dict[Predicate, list[Occurrence]]:
    return statement.remembered(_places)


def nodes_of(statement: Statement, formula: Formula, predicate: Predicate) -> list[AtomNode]:
    tokens = {each.token for each in places(statement).get(predicate, ())}
    return [node for node in atoms_in(formula) if node.term.first in tokens]


def words_of(statement: Statement, node: AtomNode) -> tuple[str, ...]:
    """Two atoms with the same words are the same, unless a `_` or a `forall` parts them."""
    return tuple([token.text for token in statement.tokens[node.term.first : node.term.last + 1]])


def put_back(statement: Statement, predicate: Predicate) -> set[AtomNode]:
    """The atoms of the body that repeat one of the head."""
    tree = statement.tree
    if tree is None or tree.head is None:
        return set()
    fresh = {each.token for each in occurrences_of(statement) if _is_body_variable(each)}
    read = {words_of(statement, node) for node in nodes_of(statement, tree.head, predicate)}
    return {
        node
        for node in nodes_of(statement, tree.body, predicate)
        if words_of(statement, node) in read and fresh.isdisjoint(range(node.first, node.last))
    }


def _is_body_variable(occurrence: Occurrence) -> bool:
    variable = occurrence.variable
    return variable is not None and (variable.is_fresh or variable.name == "_")


def _places(statement: Statement) -> dict[Predicate, list[Occurrence]]:
    found = defaultdict(list)
    for each in occurrences_of(statement):
        if each.role is Role.PREDICATE:
            found[each.predicate].append(each)
    return dict(found)
