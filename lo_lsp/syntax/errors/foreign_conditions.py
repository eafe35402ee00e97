"""Conditions as other languages write them: `if`, `not`, `and`, `or`, `!p` and arithmetic."""

from __future__ import annotations

from lo_lsp.syntax.errors.place import Place
from lo_lsp.syntax.errors.wording import code_text, comma_for, error, replacement, spaced
from lo_lsp.syntax.kinds import OPERAND_STARTS, Kind
from lo_lsp.syntax.names import is_integer, is_variable_word
from lo_lsp.syntax.source import Diagnostic, Fix
from lo_lsp.syntax.tokens import Token

_CODE = "foreign-condition"
NEGATIONS = frozenset({"not", "~", "\\+", "¬", "No", "NO", "Not", "NOT"})
CONDITIONALS = frozenset({"if", "where", "provided", "When", "WHEN"})
_CONJUNCTIONS = frozenset({"and", "&", "&&", "/\\", "∧"})
_DISJUNCTIONS = frozenset({"or", "||", ";", "∨"})
_ARITHMETIC = frozenset({"+", "-", "−", "*", "/"})


def explain_foreign(place: Place) -> Diagnostic | None:
    found = place.found
    if found is None or place.in_binders:
        return None
    return _arithmetic(place, found) or _negation(place, found) or _word(place, found)


def _arithmetic(place: Place, found: Token) -> Diagnostic | None:
    if not (place.previous and place.after_operand):
        return None
    operands = [place.previous, *place.rest[1:2]]
    has_numbers = all(is_integer(each.text) or is_variable_word(each.text) for each in operands)
    is_term = place.in_arguments or place.section is Kind.WHEN or has_numbers
    # Between two names, a `-` is a hyphen.
    is_sum = found.text in _ARITHMETIC and is_term and (found.text != "-" or has_numbers)
    is_difference = found.text[0] == "-" and is_integer(found.text) and is_term
    if not (is_sum or is_difference or (found.text == "is" and has_numbers)):
        return None
    message = (
        "There is no arithmetic. For a number later than all so far, make a fresh name with "
        "`forall`. To count, use copies of an atom, or a term such as `s(N)`."
    )
    return error("no-arithmetic", found.span, message)


def _negation(place: Place, found: Token) -> Diagnostic | None:
    if place.in_arguments:
        return None
    if found.text == "!" and place.section is not Kind.WHEN:
        if place.after_operand or not _operand_follows(place, place.at):
            return None
        message = (
            "A persistent fact is written with `?`, not `!`. "
            "For an atom that must be absent, use `when no`."
        )
        return error("unexpected-character", found.span, message, replacement(found.span, "?"))
    if place.section is not Kind.WHEN:
        return None
    start, end = place.condition_at(place.at)
    word = place.tokens[start]
    if word.text not in NEGATIONS | {"!"} or not _operand_follows(place, start):
        return None
    rest = place.tokens[start:end]
    kinds = {each.kind for each in rest}
    if Kind.RELATION in kinds and not any(each.text == "when" for each in rest):
        message = "A comparison has no negation. Write the opposite one, such as `!=` for `=`."
        return error(_CODE, word.span, message)
    message = f"To say that no atom fits, write `no`, not {code_text(word.text)}."
    return error(_CODE, word.span, message, _replaced(place, word, "no"))


def _word(place: Place, found: Token) -> Diagnostic | None:
    if not place.after_operand or place.in_arguments or not place.rest[1:]:
        return None
    shown = code_text(found.text)
    in_guard = place.section is Kind.WHEN
    in_head = place.section is None and any(each.kind is Kind.ARROW for each in place.rest)
    if found.text in CONDITIONALS and not in_head:
        message = f"Conditions follow `when`, not {shown}."
        return error(_CODE, found.span, message, _replaced(place, found, "when"))
    if in_guard and found.text in _CONJUNCTIONS:
        fix = comma_for(place.text, found.span)
        return error(_CODE, found.span, f"Conditions are joined by `,`, not {shown}.", fix)
    if in_guard and found.text in _DISJUNCTIONS:
        message = "All the conditions must hold. For one or the other, write two clauses."
        return error(_CODE, found.span, message)
    return None


def _replaced(place: Place, token: Token, word: str) -> Fix:
    return replacement(token.span, spaced(place.text, token.span, word))


def _operand_follows(place: Place, index: int) -> bool:
    return any(each.kind in OPERAND_STARTS for each in place.tokens[index + 1 : index + 2])
