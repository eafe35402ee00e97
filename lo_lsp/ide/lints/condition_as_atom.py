"""`neq(X, Y)` or `not(q(X))` in a head, as other languages would have a condition."""

from __future__ import annotations

from collections.abc import Container

from lo_lsp.ide.lints.predicates import nodes_of, put_back
from lo_lsp.semantics.logic.formulas import Predicate, predicate_name
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.errors.wording import code_text
from lo_lsp.syntax.names import name_of
from lo_lsp.syntax.printer import name_text, spelling_of
from lo_lsp.syntax.rewrite import add_condition, without_atoms
from lo_lsp.syntax.source import Fix
from lo_lsp.syntax.statement import Statement
from lo_lsp.syntax.tree import TermNode

_WORDS = {
    "!=": "neq ne noteq notequal unequal dif diff differ differs different distinct notsame",
    "=": "eq equal equals same",
    "<": "lt less lessthan smaller lower below before earlier older",
    "<=": "le leq lte lesseq lessequal lessorequal atmost",
    ">": "gt greater greaterthan larger bigger higher above after later newer",
    ">=": "ge geq gte greatereq greaterequal greaterorequal atleast",
}
_RELATIONS = {word: relation for relation, words in _WORDS.items() for word in words.split()}
_NEGATIONS = ("not", "no", "non", "neg", "absent", "without")


def as_condition(
    document: Document, statement: Statement, predicate: Predicate, produced: Container[Predicate]
) -> Fix | None:
    """The fix that moves the head's atoms of a predicate behind `when`, if its name tells how."""
    tree = statement.tree
    assert tree is not None and tree.head is not None
    nodes = nodes_of(statement, tree.head, predicate)
    conditions = [_condition(statement, node.term, produced) for node in nodes]
    if not conditions or None in conditions:
        return None
    text = ", ".join(filter(None, conditions))
    edits = (
        *without_atoms(statement, tree.head, set(nodes)),
        *without_atoms(statement, tree.body, put_back(statement, predicate)),
        add_condition(statement, text),
    )
    if document.with_edits(edits).errors:
        return None
    return Fix(f"Write {code_text(f'when {text}', 60)}", edits, preferred=True)


def _condition(statement: Statement, term: TermNode, produced: Container[Predicate]) -> str | None:
    name = name_of(statement.tokens[term.first].text)
    arguments = [statement.text_of(statement.span_of(each)) for each in term.arguments]
    if relation := _relation(statement, name, arguments):
        return relation
    if name in _NEGATIONS and len(arguments) == 1:
        (inner,) = term.arguments
        name = name_of(statement.tokens[inner.first].text)
        arguments = [statement.text_of(statement.span_of(each)) for each in inner.arguments]
        if _RELATIONS.get(name) == "=":
            return _relation(statement, "neq", arguments)
    else:
        negation, _, name = name.partition("_")
        if negation not in _NEGATIONS:
            return None
    for mark in ("", "?"):
        if (predicate_name(name, bool(mark)), len(arguments)) in produced:
            applied = f"({', '.join(arguments)})" if arguments else ""
            return f"no {mark}{name_text(name)}{applied}"
    return None


def _relation(statement: Statement, name: str, arguments: list[str]) -> str | None:
    relation = _RELATIONS.get(name.replace("_", "").lower())
    if relation is None or len(arguments) != 2:
        return None
    return f" {spelling_of(statement.source).relation(relation)} ".join(arguments)
