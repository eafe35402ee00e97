"""Where statements begin in a stretch of text that lacks full stops or is otherwise broken."""

from __future__ import annotations

from collections.abc import Iterator

from lo_lsp.syntax.kinds import ARROWS, OPERAND_ENDS, OPERAND_STARTS, STATEMENT_KEYWORDS, Kind
from lo_lsp.syntax.names import is_integer
from lo_lsp.syntax.tokens import Token

_DAMAGE = frozenset({Kind.STRAY, Kind.UNCLOSED_QUOTE})
_KEYWORDS = {"reachable": Kind.REACHABLE, "each": Kind.EACH}
_HEAD_STARTS = OPERAND_STARTS - {Kind.OPEN}


def statement_ends(text: str, tokens: list[Token]) -> Iterator[int]:
    """The offset after each statement but the last. A sound statement is never cut."""
    code = [token for token in tokens if token.kind is not Kind.FOREIGN_COMMENT]
    indents = _indents(text, code)
    for index, token in enumerate(code[:-1]):
        # A name would have no operand after it.
        if token.text in _KEYWORDS and code[index + 1].kind in _HEAD_STARTS:
            code[index] = token._replace(kind=_KEYWORDS[token.text])
    start = 0
    while code and (following := _next_start(code, indents, start)) is not None:
        yield code[following - 1].end
        start = following


def _indents(text: str, tokens: list[Token]) -> list[int | None]:
    """The indentation of each token that starts a line."""
    indents: list[int | None] = []
    end = 0
    for token in tokens:
        line_end = max(text.rfind("\n", end, token.start), text.rfind("\r", end, token.start))
        indents.append(token.start - line_end - 1 if line_end >= 0 else None)
        end = token.end
    return indents


def _next_start(tokens: list[Token], indents: list[int | None], start: int) -> int | None:
    opener = tokens[start].kind
    takes_arrow = opener not in (Kind.GOAL, Kind.PROVE, Kind.REACHABLE)
    is_damaged = opener not in OPERAND_STARTS and opener not in STATEMENT_KEYWORDS
    depth = int(opener is Kind.OPEN)
    # Where a clause would begin, should an arrow turn up that this statement cannot take.
    after_gap = on_new_line = None
    in_each = False
    for index in range(start + 1, len(tokens)):
        kind, previous, indent = tokens[index].kind, tokens[index - 1].kind, indents[index]
        could_have_ended = previous in OPERAND_ENDS and not takes_arrow
        if _opens_statement(tokens, index) and (indent is not None or could_have_ended):
            return index
        if kind in OPERAND_STARTS:
            has_gap = _cannot_follow(previous, tokens[index])
            is_outdented = indent is not None and indent <= (indents[start] or 0)
            if is_outdented and (has_gap or is_damaged):
                return index
            if has_gap and (indent is not None or not takes_arrow):
                after_gap = index
            elif indent is not None:
                on_new_line = index
        elif kind is Kind.EACH:
            takes_arrow, in_each, after_gap, on_new_line = True, True, None, None
        elif kind in (Kind.PAR, Kind.WITH) and in_each:
            takes_arrow = False
        elif kind in ARROWS:
            has_body = in_each or _may_be_body(opener, tokens[index + 1 : index + 2])
            fits = takes_arrow and depth <= 0 and has_body
            if not fits and (after_gap or on_new_line):
                return after_gap or on_new_line
            takes_arrow, after_gap, on_new_line = False, None, None
        depth += (kind is Kind.OPEN) - (kind is Kind.CLOSE)
        is_damaged |= kind in _DAMAGE
    return None


def _opens_statement(tokens: list[Token], index: int) -> bool:
    if tokens[index].kind in STATEMENT_KEYWORDS:
        return True
    is_label = index + 1 < len(tokens) and tokens[index + 1].kind is Kind.COLON
    return is_label and tokens[index - 1].kind not in STATEMENT_KEYWORDS


def _cannot_follow(previous: Kind, operand: Token) -> bool:
    if previous is Kind.CARET:
        return not is_integer(operand.text)
    if previous is Kind.WHY_NOT:
        return operand.kind is not Kind.NAME
    return previous in OPERAND_ENDS and operand.kind is not Kind.OPEN


def _may_be_body(opener: Kind, following: list[Token]) -> bool:
    return opener is not Kind.INVARIANT or all(each.kind is not Kind.NAME for each in following)
