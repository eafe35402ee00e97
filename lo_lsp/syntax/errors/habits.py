"""Notation from Prolog, C and other logics. It is named, then read as what it most likely means."""

from __future__ import annotations

import re
from collections.abc import Iterator

from lo_lsp.syntax.errors.wording import code_text, error, replacement
from lo_lsp.syntax.kinds import ARROWS, OPERAND_ENDS, OPERAND_STARTS, Kind
from lo_lsp.syntax.limits import MAX_ERRORS
from lo_lsp.syntax.names import name_text
from lo_lsp.syntax.printer import Spelling, line_end_of, spelling_of
from lo_lsp.syntax.source import Diagnostic, Fix, Span, TextEdit
from lo_lsp.syntax.tokens import Token

_CONJUNCTIONS = ("&&", "/\\", "∧")
_ALWAYS_FOREIGN = frozenset({Kind.FOREIGN_COMMENT, Kind.FOREIGN_ARROW, Kind.FOREIGN_NAME})


def translated(text: str, tokens: list[Token]) -> tuple[list[Token], list[Diagnostic]]:
    """The tokens with each habit put right, and an error for each."""
    code = [token for token in tokens if token.kind is not Kind.FOREIGN_COMMENT]
    joining = set(_foreign_connectives(code))
    habits = [token for token in tokens if token.kind in _ALWAYS_FOREIGN or token in joining]
    if not habits:
        return code, []
    spelling = spelling_of(text)
    arrow = next((token.start for token in code if token.kind in ARROWS), 0)
    errors = [
        _explain(text, each, spelling, each.start < arrow) for each in habits[: MAX_ERRORS + 1]
    ]
    return [_meant(token, token in joining) for token in code], errors


def _meant(token: Token, joins: bool) -> Token:
    if joins:
        return token._replace(kind=Kind.WITH if token.text in _CONJUNCTIONS else Kind.PAR)
    if token.kind is Kind.FOREIGN_NAME:
        return token._replace(kind=Kind.NAME, text="name")
    return token._replace(kind=Kind.ARROW) if token.kind is Kind.FOREIGN_ARROW else token


def _explain(text: str, token: Token, spelling: Spelling, in_head: bool) -> Diagnostic:
    match token.kind:
        case Kind.FOREIGN_COMMENT:
            return _comment(text, token)
        case Kind.FOREIGN_ARROW:
            return _arrow(text, token, spelling)
        case Kind.FOREIGN_NAME:
            return _name(token)
        case _:
            return _connective(text, token, spelling, in_head)


def _foreign_connectives(tokens: list[Token]) -> Iterator[Token]:
    """The symbols, and commas outside arguments and binders, that stand between two formulas."""
    in_arguments: list[bool] = []
    in_binders = False
    for index, token in enumerate(tokens[:-1]):
        previous = tokens[index - 1].kind if index else None
        if token.kind in (Kind.WHEN, Kind.EACH):
            return
        if token.kind is Kind.OPEN:
            in_arguments.append(previous is Kind.NAME or any(in_arguments[-1:]))
        elif token.kind is Kind.CLOSE:
            del in_arguments[-1:]
        elif token.kind in (Kind.FORALL, Kind.STOP, *ARROWS):
            in_binders = token.kind is Kind.FORALL
        elif token.kind in (Kind.COMMA, Kind.FOREIGN_CONNECTIVE):
            joins = previous in OPERAND_ENDS and tokens[index + 1].kind in OPERAND_STARTS
            if joins and not in_binders and not any(in_arguments[-1:]):
                yield token


def _spaced(text: str, token: Token, symbol: str) -> str:
    before = "" if text[token.start - 1 : token.start].isspace() else " "
    after = "" if text[token.end : token.end + 1].isspace() else " "
    return before + symbol + after


def _connective(text: str, token: Token, spelling: Spelling, in_head: bool) -> Diagnostic:
    is_with = token.text in _CONJUNCTIONS and not in_head
    code = "comma-between-atoms" if token.kind is Kind.COMMA else "foreign-connective"
    message = (
        f"{code_text(token.text)} does not join atoms here. "
        f"Write `{spelling.par}` for atoms side by side in one state"
    )
    par = replacement(token.span, _spaced(text, token, spelling.par), preferred=not is_with)
    if in_head:
        return error(code, token.span, f"{message}.", par)
    both = replacement(token.span, _spaced(text, token, "&"), preferred=is_with)
    return error(code, token.span, f"{message}, or `&` for two branches.", par, both)


def _arrow(text: str, token: Token, spelling: Spelling) -> Diagnostic:
    message = (
        f"The arrow is `{spelling.arrow}`, not {code_text(token.text)}. "
        "The atoms on its left are replaced by those on its right."
    )
    if token.text[0] == "o" and not token.text.isascii():
        message = "This arrow has a typographic dash. Write `o-` with a plain hyphen."
    fix = replacement(token.span, _spaced(text, token, spelling.arrow))
    return error("foreign-arrow", token.span, message, fix)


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
