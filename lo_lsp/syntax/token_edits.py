"""Edits to the tokens of one statement that leave its comments alone."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from lo_lsp.syntax.kinds import Kind
from lo_lsp.syntax.names import is_name_character
from lo_lsp.syntax.source import Span, TextEdit
from lo_lsp.syntax.statement import Statement
from lo_lsp.syntax.tree import Quantified, Quantifier, walk


def replaced(statement: Statement, first: int, last: int, text: str) -> list[TextEdit]:
    """Put `text` in the place of these tokens."""
    start, end = statement.tokens[first].start, statement.tokens[last].end
    before = statement.text_of(Span(max(start - 1, statement.offset), start))
    after = statement.text_of(Span(end, end + 1))
    padded = _gap(before, text[0]) + text + _gap(text[-1], after)
    first_edit, *others = _cleared(statement, Span(start, end))
    return [TextEdit(first_edit.span, padded), *others]


def renamed(statement: Statement, tokens: Iterable[int], word: str) -> list[TextEdit]:
    return [edit for index in tokens for edit in replaced(statement, index, index, word)]


def with_space_after(statement: Statement, first: int, last: int) -> list[TextEdit]:
    """Delete these tokens and the space up to the next."""
    tokens = statement.tokens
    before = statement.text_of(
        Span(max(tokens[first].start - 1, statement.offset), tokens[first].start)
    )
    first_edit, *others = _cleared(statement, Span(tokens[first].start, tokens[last + 1].start))
    return [TextEdit(first_edit.span, _gap(before, tokens[last + 1].text[0])), *others]


def with_space_before(statement: Statement, first: int, last: int) -> list[TextEdit]:
    """Delete these tokens and the space back to the one before."""
    return _cleared(statement, Span(statement.tokens[first - 1].end, statement.tokens[last].end))


def without_binders(statement: Statement, binders: Collection[int]) -> list[TextEdit]:
    """Take these names out of their `forall`s. One that has no name left goes too."""
    edits: list[TextEdit] = []
    for quantifier in _quantifiers(statement):
        kept = [index for index in quantifier.binders if index not in binders]
        if not kept:
            edits += with_space_after(statement, quantifier.first, quantifier.last)
            continue
        for index in quantifier.binders:
            if index in binders and index < kept[-1]:
                edits += with_space_after(statement, index, index + 1)
            elif index in binders:
                edits += with_space_before(statement, index - 1, index)
    return edits


def may_lose_quantifier(statement: Statement) -> bool:
    """In `a | forall X. b & c`, only the `forall` keeps `|` and `&` apart."""
    return not {Kind.PAR, Kind.WITH} <= {token.kind for token in statement.tokens}


def _quantifiers(statement: Statement) -> list[Quantifier]:
    tree = statement.tree
    assert tree is not None
    inner = [node.quantifier for node in walk(tree.body) if isinstance(node, Quantified)]
    return [*tree.quantifiers, *inner]


def _gap(left: str, right: str) -> str:
    """A space where two words would run together."""
    joins = (
        left and right and is_name_character(left) and (is_name_character(right) or right == "'")
    )
    return " " if joins else ""


def _cleared(statement: Statement, span: Span) -> list[TextEdit]:
    """Delete all of the span but its comments, each of which keeps the end of its line."""
    edits = []
    start = span.start
    for comment in statement.comments if "%" in statement.text_of(span) else ():
        if span.start <= comment.start < span.end:
            code = statement.text_of(Span(start, comment.start)).rstrip()
            edits.append(TextEdit(Span(start, start + len(code)), ""))
            rest = statement.text_of(Span(comment.end, span.end))
            start = span.end - len(rest.lstrip())
    return [*edits, TextEdit(Span(start, span.end), "")]
