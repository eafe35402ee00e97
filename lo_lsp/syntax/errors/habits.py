"""Notation from Prolog, C and other logics. It is named, then read as what it most likely means."""

from __future__ import annotations

import re
from collections.abc import Iterator

from lo_lsp.syntax.errors.wording import code_text, error, replacement, spaced
from lo_lsp.syntax.kinds import ARROWS, OPERAND_ENDS, OPERAND_STARTS, Kind
from lo_lsp.syntax.limits import MAX_ERRORS
from lo_lsp.syntax.names import is_integer, name_text
from lo_lsp.syntax.printer import Spelling, line_end_of, spelling_of
from lo_lsp.syntax.source import Diagnostic, Fix, Span, TextEdit
from lo_lsp.syntax.tokens import Token

_CONJUNCTIONS = ("&&", "/\\", "∧")
_ALWAYS_FOREIGN = frozenset(
    {Kind.FOREIGN_COMMENT, Kind.FOREIGN_ARROW, Kind.FOREIGN_RELATION, Kind.FOREIGN_NAME}
)
_RELATIONS = {
    "==": "=",
    "===": "=",
    "=<": "<=",
    "⩽": "<=",
    "≦": "<=",
    "=>": ">=",
    "⩾": ">=",
    "≧": ">=",
}
"""The other foreign ones all mean `!=`."""


def translated(text: str, tokens: list[Token]) -> tuple[list[Token], list[Diagnostic]]:
    """The tokens with each habit put right, and an error for each."""
    tokens = list(_with_relations(tokens))
    code = [token for token in tokens if token.kind is not Kind.FOREIGN_COMMENT]
    joining = set(_foreign_connectives(code))
    habits = [token for token in tokens if token.kind in _ALWAYS_FOREIGN or token in joining]
    if not habits:
        return code, []
    spelling = spelling_of(text)
    body = _body(code, len(text))
    errors = [
        _explain(text, each, spelling, each.start not in body) for each in habits[: MAX_ERRORS + 1]
    ]
    return [_meant(token, token in joining) for token in code], errors


def _body(tokens: list[Token], end: int) -> range:
    """The offsets at which `&` has a meaning."""
    if tokens and tokens[0].kind is Kind.REACHABLE:
        return range(0)
    start = next((token.start for token in tokens if token.kind in ARROWS), 0)
    return range(start, next((token.start for token in tokens if token.kind is Kind.EACH), end))


def _with_relations(tokens: list[Token]) -> Iterator[Token]:
    """Among conditions, `=>` is no arrow."""
    in_guard = False
    for token in tokens:
        in_guard = token.kind is Kind.WHEN or (in_guard and token.kind is not Kind.EACH)
        is_relation = in_guard and token.text == "=>"
        yield token._replace(kind=Kind.FOREIGN_RELATION) if is_relation else token


def _meant(token: Token, joins: bool) -> Token:
    if joins:
        return token._replace(kind=Kind.WITH if token.text in _CONJUNCTIONS else Kind.PAR)
    if token.kind is Kind.FOREIGN_NAME:
        return token._replace(kind=Kind.NAME, text="name")
    if token.kind is Kind.FOREIGN_RELATION:
        return token._replace(kind=Kind.RELATION, text=_RELATIONS.get(token.text, "!="))
    return token._replace(kind=Kind.ARROW) if token.kind is Kind.FOREIGN_ARROW else token


def _explain(text: str, token: Token, spelling: Spelling, in_head: bool) -> Diagnostic:
    match token.kind:
        case Kind.FOREIGN_COMMENT:
            return _comment(text, token)
        case Kind.FOREIGN_ARROW:
            return _arrow(text, token, spelling)
        case Kind.FOREIGN_RELATION:
            return _relation(token, spelling)
        case Kind.FOREIGN_NAME:
            return _name(token)
        case _:
            return _connective(text, token, spelling, in_head)


def _foreign_connectives(tokens: list[Token]) -> Iterator[Token]:
    """The symbols, and commas outside arguments, binders and conditions, between two formulas."""
    in_arguments: list[bool] = []
    in_list = False
    for index, token in enumerate(tokens[:-1]):
        previous = tokens[index - 1].kind if index else None
        if token.kind is Kind.OPEN:
            in_arguments.append(previous is Kind.NAME or any(in_arguments[-1:]))
        elif token.kind is Kind.CLOSE:
            del in_arguments[-1:]
        elif token.kind in (Kind.FORALL, Kind.WHEN, Kind.STOP, *ARROWS):
            in_list = token.kind in (Kind.FORALL, Kind.WHEN)
        elif token.kind in (Kind.COMMA, Kind.FOREIGN_CONNECTIVE):
            joins = previous in OPERAND_ENDS and tokens[index + 1].kind in OPERAND_STARTS
            is_sum = token.text in "+*" and is_integer(tokens[index + 1].text)
            if joins and not is_sum and not in_list and not any(in_arguments[-1:]):
                yield token


def _connective(text: str, token: Token, spelling: Spelling, in_head: bool) -> Diagnostic:
    is_with = token.text in _CONJUNCTIONS and not in_head
    code = "comma-between-atoms" if token.kind is Kind.COMMA else "foreign-connective"
    message = (
        f"{code_text(token.text)} does not join atoms here. "
        f"Write `{spelling.par}` for atoms side by side in one state"
    )
    par = replacement(token.span, spaced(text, token.span, spelling.par), preferred=not is_with)
    if in_head:
        return error(code, token.span, f"{message}.", par)
    both = replacement(token.span, spaced(text, token.span, "&"), preferred=is_with)
    return error(code, token.span, f"{message}, or `&` for two branches.", par, both)


def _arrow(text: str, token: Token, spelling: Spelling) -> Diagnostic:
    message = (
        f"The arrow is `{spelling.arrow}`, not {code_text(token.text)}. "
        "The atoms on its left are replaced by those on its right."
    )
    if token.text[0] == "o" and not token.text.isascii():
        message = "This arrow has a typographic dash. Write `o-` with a plain hyphen."
    fix = replacement(token.span, spaced(text, token.span, spelling.arrow))
    return error("foreign-arrow", token.span, message, fix)


def _relation(token: Token, spelling: Spelling) -> Diagnostic:
    meant = spelling.relation(_RELATIONS.get(token.text, "!="))
    message = f"This comparison is written `{meant}`, not {code_text(token.text)}."
    return error("foreign-condition", token.span, message, replacement(token.span, meant))


def _name(token: Token) -> Diagnostic:
    if token.text[0].isdigit():
        message = "A number must be an integer. Put anything else in single quotes."
        return error("bad-name", token.span, message, replacement(token.span, f"'{token.text}'"))
    is_closed = len(token.text) > 1 and token.text[-1] in '"”'
    fixes = [replacement(token.span, name_text(token.text[1:-1]))] if is_closed else []
    marks = "double quotes" if token.text[0] == '"' else "curly double quotes"
    return error("double-quotes", token.span, f"Names take single quotes, not {marks}.", *fixes)


def _comment(text: str, token: Token) -> Diagnostic:
    opener = "#" if token.text[0] == "#" else token.text[:2]
    span = Span(token.start, token.start + len(opener))
    edit = TextEdit(span, "%")
    if opener == "/*":
        lines = re.sub(r"(\r\n?|\n)", r"\1%", token.text[2:].removesuffix("*/").rstrip())
        ends_line = text[token.end : token.end + 1] in ("\r", "\n")
        edit = TextEdit(token.span, f"%{lines}{'' if ends_line else line_end_of(text)}")
    fix = Fix("Start the comment with `%`", (edit,), preferred=True)
    return error("foreign-comment", span, f"Comments start with `%`, not `{opener}`.", fix)
