"""Why the parser stopped where it did."""

from __future__ import annotations

from lo_lsp.syntax.errors.characters import invisible_character, stray_character, unclosed_quote
from lo_lsp.syntax.errors.wording import code_text, error, insertion, replacement
from lo_lsp.syntax.kinds import KEYWORDS, OPERAND_ENDS, OPERAND_STARTS, STATEMENT_KEYWORDS, Kind
from lo_lsp.syntax.limits import MAX_NESTING
from lo_lsp.syntax.parser import Stuck
from lo_lsp.syntax.source import Diagnostic, Fix, Span, TextEdit
from lo_lsp.syntax.tokens import Token

_SYNTAX = "syntax-error"
_MISTAKEN_KEYWORDS = {
    "exists": "There is no `exists`: a variable that only the body mentions stands for any value.",
    **{
        keyword.title(): f"Keywords are in lower case: write `{keyword}`."
        for keyword in ("goal", "prove", "invariant", "forall")
    },
}
_STATEMENT_FORMS = (
    "A statement is `head o- body.`, `invariant head o- top.`, `goal G.` or `prove G.`"
)


def missing_full_stop(last: Token) -> Diagnostic:
    fix = Fix("Add the full stop", (insertion(last.end, "."),), preferred=True)
    return error("missing-full-stop", last.span, "This statement needs a `.` at its end.", fix)


def explain_stuck(text: str, tokens: list[Token], stuck: Stuck) -> Diagnostic:
    if stuck.too_deep:
        message = f"This is nested more than {MAX_NESTING} deep. Split it with a helper predicate."
        return error("too-deep", tokens[stuck.at].span, message)
    place = _Place(text, tokens, stuck.at)
    return (
        place.bad_character()
        or place.label_before_keyword()
        or place.reserved_word()
        or place.parenthesis()
        or place.missing_part()
        or place.after_formula()
    )


class _Place:
    """The token that the parser could not take, and what led up to it."""

    def __init__(self, text: str, tokens: list[Token], at: int) -> None:
        self.text = text
        self.before = tokens[:at]
        self.rest = tokens[at:]
        self.found = tokens[at] if at < len(tokens) else None
        self.previous = tokens[at - 1] if at else None
        self.span = (self.found or tokens[-1]).span
        self.ends = self.found is None or self.found.kind is Kind.STOP
        self.unclosed: list[int] = []
        self.in_binders = False
        for index, token in enumerate(self.before):
            if token.kind is Kind.OPEN:
                self.unclosed.append(index)
            elif token.kind is Kind.CLOSE:
                self.unclosed.pop()
            elif token.kind in (Kind.FORALL, Kind.STOP):
                self.in_binders = token.kind is Kind.FORALL
        self.in_arguments = any(i and tokens[i - 1].kind is Kind.NAME for i in self.unclosed)

    def bad_character(self) -> Diagnostic | None:
        if self.found is None:
            return None
        gap = Span(self.previous.end if self.previous else self.found.start, self.found.start)
        between = self.text[gap.start : gap.end]
        if between and not any(each.isspace() for each in between):
            return invisible_character(between[0], gap)
        if self.found.kind is Kind.UNCLOSED_QUOTE:
            return unclosed_quote(self.found)
        return stray_character(self.text, self.found) if self.found.kind is Kind.STRAY else None

    def label_before_keyword(self) -> Diagnostic | None:
        keyword = self.found
        is_labelled = [token.kind for token in self.before] == [Kind.NAME, Kind.COLON]
        if not (is_labelled and keyword and keyword.kind in STATEMENT_KEYWORDS):
            return None
        span = Span(self.before[0].start, self.before[1].end)
        label = f"{self.before[0].text}:"
        swap = TextEdit(span, keyword.text), TextEdit(keyword.span, label)
        message = f"The label goes after the keyword: {code_text(f'{keyword.text} {label}')}"
        return error(_SYNTAX, span, message, Fix("Move the label", swap, preferred=True))

    def reserved_word(self) -> Diagnostic | None:
        found, previous = self.found, self.previous
        if found and found.kind in KEYWORDS and not (previous and previous.kind in OPERAND_ENDS):
            word = found
        elif found and previous and previous.kind in KEYWORDS and _follows_name(previous, found):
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
            return self._expected("a statement", _STATEMENT_FORMS)
        kind = self.previous.kind
        if self.in_binders:
            wanted = "`,` or `.`" if kind is Kind.NAME else "a variable"
            return self._expected(wanted, "Write it as in `forall X, Y. p(X, Y)`.")
        if kind is Kind.CARET:
            return self._expected("a count", "Write it as in `p^3`.")
        if self.in_arguments:
            return self._expected("`,` or `)`" if kind in OPERAND_ENDS else "an argument")
        if kind is Kind.ARROW:
            return self._expected("a body", "Write `bot` if the clause produces nothing.")
        return None if kind in OPERAND_ENDS else self._expected("an atom")

    def after_formula(self) -> Diagnostic:
        kinds = {token.kind for token in self.before}
        is_query = self.before[0].kind in STATEMENT_KEYWORDS - {Kind.INVARIANT}
        if self.ends and self.before[0].kind is Kind.INVARIANT:
            fix = Fix("Add `o- top`", (insertion(self.before[-1].end, " o- top"),))
            return error("missing-arrow", self.span, "An invariant ends in `o- top`.", fix)
        if self.ends:
            message = (
                "This clause has no `o-`. Write `head o- body.`, or start from it with `goal`."
            )
            span = Span(self.before[0].start, self.before[-1].end)
            return error("missing-arrow", span, message)
        if self.found and self.found.kind is Kind.ARROW:
            message = "A clause has one arrow. Is a full stop missing before this one?"
            if is_query:
                message = "A goal has no arrow. Write the clause as a statement of its own."
            return error(_SYNTAX, self.span, message)
        if any(token.kind is Kind.COLON for token in self.rest[:2]):
            return error(_SYNTAX, self.span, "A label is one name, at the start of its statement.")
        if advice := _MISTAKEN_KEYWORDS.get(self.before[-1].text):
            return error(_SYNTAX, self.before[-1].span, advice)
        in_body = is_query or Kind.ARROW in kinds
        ending = "`)`" if self.unclosed else "`.`" if in_body else "`o-`"
        wanted = f"`|`, `&` or {ending}" if in_body else f"`|` or {ending}"
        if self.found and self.found.kind in OPERAND_STARTS:
            fix = Fix("Join them with `|`", (insertion(self.before[-1].end, " |"),))
            return error(_SYNTAX, self.span, self._expected(wanted).message, fix)
        return self._expected(wanted)

    def _expected(self, wanted: str, advice: str = "") -> Diagnostic:
        after = f" after {code_text(self.previous.text)}" if self.previous else ""
        instead = f", not {code_text(self.found.text)}" if self.found else ""
        return error(_SYNTAX, self.span, f"Expected {wanted}{after}{instead}. {advice}".strip())


def _follows_name(keyword: Token, token: Token) -> bool:
    if token.kind is Kind.OPEN:
        return token.start == keyword.end
    return token.kind in (Kind.COLON, Kind.ARROW) and keyword.kind not in OPERAND_ENDS
