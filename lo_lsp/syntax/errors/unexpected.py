"""Why the parser stopped where it did."""

from __future__ import annotations

from lo_lsp.syntax.errors.characters import invisible_character, stray_character, unclosed_quote
from lo_lsp.syntax.errors.foreign_conditions import explain_foreign
from lo_lsp.syntax.errors.misplaced_conditions import explain_misplaced
from lo_lsp.syntax.errors.place import Place
from lo_lsp.syntax.errors.unfinished_conditions import explain_unfinished, joined_keyword
from lo_lsp.syntax.errors.wording import code_text, error, insertion, replacement
from lo_lsp.syntax.kinds import OPERAND_ENDS, OPERAND_STARTS, RESERVED, STATEMENT_KEYWORDS, Kind
from lo_lsp.syntax.limits import MAX_NESTING
from lo_lsp.syntax.parser import Stuck
from lo_lsp.syntax.source import Diagnostic, Fix, Span, TextEdit
from lo_lsp.syntax.tokens import Token

_SYNTAX = "syntax-error"
_JOINING_CODES = ("comma-between-atoms", "foreign-connective")
_MISTAKEN_KEYWORDS = {
    "exists": "There is no `exists`: a variable that only the body mentions stands for any value.",
    **{
        keyword.title(): f"Keywords are in lower case: write `{keyword}`."
        for keyword in ("goal", "prove", "invariant", "reachable", "forall")
    },
}
_STATEMENT_FORMS = (
    "A statement is `head o- body.`, or starts with `goal`, `prove`, `reachable` or `invariant`."
)


def missing_full_stop(last: Token) -> Diagnostic:
    fix = Fix("Add the full stop", (insertion(last.end, "."),), preferred=True)
    return error("missing-full-stop", last.span, "This statement needs a `.` at its end.", fix)


def explain_stuck(
    text: str, tokens: list[Token], stuck: Stuck, habits: list[Diagnostic]
) -> list[Diagnostic]:
    """The error, with those of the habits that still stand."""
    if stuck.too_deep:
        message = f"This is nested more than {MAX_NESTING} deep. Split it with a helper predicate."
        return [*habits, error("too-deep", tokens[stuck.at].span, message)]
    place = _Place(text, tokens, stuck.at)
    if slip := explain_foreign(place) or explain_misplaced(place) or joined_keyword(place):
        # What seemed to join atoms may well join conditions.
        return [*(each for each in habits if each.code not in _JOINING_CODES), slip]
    return [
        *habits,
        place.bad_character()
        or place.label_before_keyword()
        or explain_unfinished(place)
        or place.reserved_word()
        or place.parenthesis()
        or place.missing_part()
        or place.after_formula(),
    ]


class _Place(Place):
    def bad_character(self) -> Diagnostic | None:
        if self.found is None:
            return None
        gap = Span(self.previous.end if self.previous else self.found.start, self.found.start)
        between = self.text[gap.start : gap.end]
        if between and not any(each.isspace() for each in between):
            return invisible_character(between[0], gap)
        if self.at == 1 and self.before[0].text + self.found.text == "?-":
            span = Span(self.before[0].start, self.found.end)
            return error(
                "unexpected-character", span, "To ask a question, write `goal` or `prove`."
            )
        if self.found.kind is Kind.UNCLOSED_QUOTE:
            return unclosed_quote(self.found)
        return stray_character(self.text, self.found) if self.found.kind is Kind.STRAY else None

    def label_before_keyword(self) -> Diagnostic | None:
        if [token.kind for token in self.before[:2]] != [Kind.NAME, Kind.COLON] or self.ends:
            return None
        keyword = self.tokens[2]
        is_reachable = self.at == 3 and keyword.text == "reachable"
        if not (is_reachable or keyword.kind in STATEMENT_KEYWORDS):
            return None
        span = Span(self.before[0].start, self.before[1].end)
        label = f"{self.before[0].text}:"
        swap = TextEdit(span, keyword.text), TextEdit(keyword.span, label)
        message = f"The label goes after the keyword: {code_text(f'{keyword.text} {label}')}"
        return error(_SYNTAX, span, message, Fix("Move the label", swap, preferred=True))

    def reserved_word(self) -> Diagnostic | None:
        found, previous = self.found, self.previous
        if found and found.kind in RESERVED and not (previous and previous.kind in OPERAND_ENDS):
            word = found
        elif found and previous and previous.kind in RESERVED and _follows_name(previous, found):
            word = previous
        else:
            return None
        if not word.text.isascii():
            return None
        message = f"`{word.text}` is a reserved word. To use it as a name, put it in quotes."
        fix = replacement(word.span, f"'{word.text}'", preferred=False)
        return error("reserved-word", word.span, message, fix)

    def parenthesis(self) -> Diagnostic | None:
        found, previous = self.found, self.previous
        if found and found.kind is Kind.CLOSE and not self.unclosed:
            fix = Fix("Remove the `)`", (TextEdit(found.span, ""),))
            return error("unbalanced-parenthesis", found.span, "This `)` closes nothing.", fix)
        if previous is None or not self.unclosed or self.in_binders:
            return None
        if found and found.kind is Kind.CLOSE and previous.kind is Kind.OPEN and self.in_arguments:
            span = Span(previous.start, found.end)
            fix = Fix("Remove the `()`", (TextEdit(span, ""),), preferred=True)
            return error(_SYNTAX, span, "A name with no arguments takes no parentheses.", fix)
        leaves = self.ends or (found and found.kind in (Kind.ARROW, Kind.PAR, Kind.WITH))
        if not (leaves and previous.kind in OPERAND_ENDS):
            return None
        kinds = [token.kind for token in self.rest]
        if kinds.count(Kind.CLOSE) - kinds.count(Kind.OPEN) >= len(self.unclosed):
            message = "An arrow cannot stand inside parentheses. Write `head o- body.`"
            return error(_SYNTAX, self.span, message) if kinds[0] is Kind.ARROW else None
        where = f"before {code_text(found.text)}" if found else "by the end of the statement"
        fix = Fix("Add the `)`", (insertion(previous.end, ")"),))
        span = self.before[self.unclosed[-1]].span
        return error("unbalanced-parenthesis", span, f"This `(` is not closed {where}.", fix)

    def missing_part(self) -> Diagnostic | None:
        if self.previous is None:
            if self.found and self.found.kind is Kind.ARROW:
                fix = Fix("Add the head `bot`", (insertion(self.found.start, "bot "),))
                message = "This clause has no head. Write `bot` if it consumes nothing."
                return error(_SYNTAX, self.span, message, fix)
            return self.expected("a statement", _STATEMENT_FORMS)
        kind = self.previous.kind
        if self.in_binders:
            wanted = "`,` or `.`" if kind is Kind.NAME else "a variable"
            return self.expected(wanted, "Write it as in `forall X, Y. p(X, Y)`.")
        if kind is Kind.CARET:
            return self.expected("a count", "Write it as in `p^3`.")
        if self.in_arguments:
            return self.expected("`,` or `)`" if kind in OPERAND_ENDS else "an argument")
        if kind is Kind.ARROW:
            return self.expected("a body", "Write `bot` if the clause produces nothing.")
        return None if kind in OPERAND_ENDS else self.expected("an atom")

    def after_formula(self) -> Diagnostic:
        kinds = {token.kind for token in self.before}
        is_query = self.before[0].kind in STATEMENT_KEYWORDS - {Kind.INVARIANT}
        if self.ends and self.before[0].kind is Kind.INVARIANT:
            fix = Fix("Add `o- top`", (insertion(self.before[-1].end, " o- top"),))
            return error("missing-arrow", self.span, "An invariant ends in `o- top`.", fix)
        if self.ends and [token.text for token in self.before] == ["reachable"]:
            return self.expected("the atoms to reach", "Write it as in `reachable done.`")
        if self.ends:
            message = (
                "This clause has no `o-`. Write `head o- body.`, or start from it with `goal`."
            )
            span = Span(self.before[0].start, self.before[-1].end)
            return error("missing-arrow", span, message)
        if self.found and self.found.kind is Kind.ARROW:
            message = "A clause has one arrow. Is a full stop missing before this one?"
            if self.before[0].kind in (Kind.GOAL, Kind.PROVE):
                message = "A goal has no arrow. Write the clause as a statement of its own."
            return error(_SYNTAX, self.span, message)
        if any(token.kind is Kind.COLON for token in self.rest[:2]):
            return error(_SYNTAX, self.span, "A label is one name, at the start of its statement.")
        if advice := _MISTAKEN_KEYWORDS.get(self.before[-1].text):
            return error(_SYNTAX, self.before[-1].span, advice)
        if self.found and self.found.text == "and":
            message = "`and` does not join atoms. Write `|` for atoms side by side in one state."
            return error("foreign-connective", self.span, message, replacement(self.span, "|"))
        in_body = is_query or Kind.ARROW in kinds
        ending = "`)`" if self.unclosed else "`.`" if in_body else "`o-`"
        wanted = f"`|`, `&` or {ending}" if in_body else f"`|` or {ending}"
        if self.found and self.found.kind in OPERAND_STARTS:
            fix = Fix("Join them with `|`", (insertion(self.before[-1].end, " |"),))
            return error(_SYNTAX, self.span, self.expected(wanted).message, fix)
        return self.expected(wanted)


def _follows_name(keyword: Token, token: Token) -> bool:
    if token.kind is Kind.OPEN:
        return token.start == keyword.end
    return token.kind in (Kind.COLON, Kind.ARROW) and keyword.kind not in OPERAND_ENDS
