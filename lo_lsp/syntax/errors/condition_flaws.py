"""A `?`, `when` or `each` that parses and still means nothing."""

from __future__ import annotations

from collections.abc import Sequence

from lo_lsp.syntax.errors.wording import code_text, error, insertion
from lo_lsp.syntax.source import Diagnostic, Fix, TextEdit
from lo_lsp.syntax.tokens import Token, span_between
from lo_lsp.syntax.tree import AbsenceNode, ComparisonNode, Node, Quantified, Tree, walk


def counted_fact(tokens: Sequence[Token], atom: Node) -> Diagnostic:
    span = span_between(tokens, atom.last - 1, atom.last)
    fix = Fix("Remove the count", (TextEdit(span, ""),), preferred=True)
    message = "A persistent fact takes no count: once it is there, it can be used again and again."
    return error("bad-count", span, message, fix)


def unbound_variable(tokens: Sequence[Token], tree: Tree, index: int) -> Diagnostic:
    word, span = tokens[index].text, tokens[index].span
    shown = code_text(word)
    quantifiers = [node.quantifier for node in walk(tree.body) if isinstance(node, Quantified)]
    if any(tokens[i].text == word for each in quantifiers for i in each.binders):
        message = (
            f"`when` and `each` cannot see {shown}, a fresh name that the body makes. "
            "It differs from every value so far, and comes after them all."
        )
    elif owner := _absence_with(tokens, tree, index):
        message = (
            f"{shown} belongs to its `no` alone. "
            "Put the comparison inside, as in `no (p(X) when X < Y)`."
        )
        return error("free-variable", span, message, *_joined(tokens, tree, owner, index))
    elif any(each.body.first <= index <= each.body.last for each in tree.broadcasts):
        message = (
            f"Nothing gives {shown} a value. On the right of an `each`, a variable must come from "
            "its left or from the rule."
        )
    else:
        message = (
            f"{shown} occurs only in comparisons, so nothing gives it a value. Use it in an atom."
        )
    return error("free-variable", span, message)


def _absence_with(tokens: Sequence[Token], tree: Tree, index: int) -> AbsenceNode | None:
    """The last `no` that has the variable of this token, if the token is in the same `when`."""
    word = tokens[index].text
    if word == "_" or not tree.conditions or index > tree.conditions[-1].last:
        return None
    owners = (
        each
        for each in reversed(tree.conditions)
        if isinstance(each, AbsenceNode)
        if any(token.text == word for token in tokens[each.atom.first : each.atom.last + 1])
    )
    return next(owners, None)


def _joined(tokens: Sequence[Token], tree: Tree, absence: AbsenceNode, index: int) -> list[Fix]:
    """Take in the comparison that follows the `no`."""
    following = next((each for each in tree.conditions if each.first == absence.last + 2), None)
    if not (isinstance(following, ComparisonNode) and following.first <= index <= following.last):
        return []
    comma, closing = tokens[absence.last + 1], insertion(tokens[following.last].end, ")")
    gap = " " if comma.end == tokens[following.first].start else ""
    joint = "," if absence.conditions else f" when{gap}"
    if absence.last == absence.atom.last:
        edits = [insertion(tokens[absence.atom.first].start, "("), TextEdit(comma.span, joint)]
    else:
        edits = [TextEdit(tokens[absence.last].span, ""), TextEdit(comma.span, joint)]
    return [Fix("Move it into the `no`", (*edits, closing), preferred=True)]
