"""Characters that belong to no token, many of which cannot be seen or told from another."""

from __future__ import annotations

import unicodedata

from lo_lsp.syntax.errors.wording import code_text, error, replacement
from lo_lsp.syntax.limits import MAX_NAME_LENGTH
from lo_lsp.syntax.names import is_name_character
from lo_lsp.syntax.source import Diagnostic, Fix, Span, TextEdit
from lo_lsp.syntax.tokens import Token

_ADVICE = {
    "-": "A name cannot hold a hyphen: use `_`. The arrow is `o-`, with a space before it.",
    "'": "A name cannot end in a prime: use a digit, as in `X1`.",
    "’": "A name cannot end in a prime: use a digit, as in `X1`.",
    ";": "Statements end in `.`, and a choice is written as two clauses.",
    "!": "A persistent fact is written `?p`, and an absent atom `when no p`.",
    "∃": "A variable that only the body mentions already stands for any value.",
    "[": "There are no lists: use a function symbol, as in `cons(X, Rest)`.",
    "\\": "The symbols are `o-`, `|`, `&`, `?`, `forall`, `top`, `bot` and `one`.",
    "\0": "The file may be binary, or UTF-16 that was read as UTF-8.",
    "\ufffd": "The file was read in the wrong encoding: save it as UTF-8.",
}


def unclosed_quote(token: Token) -> Diagnostic:
    message = "This quoted name is not closed on its line. End it with `'`."
    if token.text[0] != "'" or "’" in token.text:
        message = "This name has a curly quote with no partner. Use a straight `'` at both ends."
    return error("unclosed-quote", token.span, message)


def stray_character(text: str, token: Token) -> Diagnostic:
    if len(token.text) > MAX_NAME_LENGTH:
        message = f"A name or number can have at most {MAX_NAME_LENGTH:,} characters."
        return error("bad-name", token.span, message)
    place = next((i for i, each in enumerate(token.text) if not is_name_character(each)), 0)
    character = token.text[place]
    span = Span(token.start + place, token.start + place + 1)
    if character in "'‘’" and not text[span.start - 1 : span.start].isalnum():
        return unclosed_quote(token)
    if unicodedata.category(character) == "Cf":
        return invisible_character(character, span)
    plain = unicodedata.normalize("NFKC", character)
    if plain != character and plain in "().,:|&^%":
        message = f"{_described(character)} only looks like `{plain}`."
        return error("unexpected-character", span, message, replacement(span, plain))
    advice = _ADVICE.get(character, "To use it in a name, put the name in single quotes.")
    return error(
        "unexpected-character", span, f"{_described(character)} has no place here. {advice}"
    )


def invisible_character(character: str, span: Span) -> Diagnostic:
    fix = Fix("Remove the invisible character", (TextEdit(span, ""),), preferred=True)
    message = f"There is an invisible character here: {_described(character)}. Remove it."
    return error("invisible-character", span, message, fix)


def _described(character: str) -> str:
    if character == "`":
        return "A backtick"
    if character.isascii() and character.isprintable():
        return code_text(character)
    number = f"U+{ord(character):04X} {unicodedata.name(character, '').lower()}".strip()
    return f"{code_text(character)} ({number})" if character.isprintable() else number
