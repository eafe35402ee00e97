"""Where statements begin in a stretch of text that lacks full stops or is otherwise broken."""

from __future__ import annotations

from collections.abc import Iterator

from lo_lsp.syntax.tokens import (
    ARROWS,
    OPERAND_ENDS,
    OPERAND_STARTS,
    STATEMENT_KEYWORDS,
    Kind,
    Token,
)


def statement_ends(text: str, tokens: list[Token]) -> Iterator[int]:
    """The offset after each statement but the last. A sound statement is never cut."""
    code = [token for token in tokens if token.kind is not Kind.FOREIGN_COMMENT]
    indents = _indents(text, code)
    start = 0
    while (following := _next_start(code, indents, start)) is not None:
        yield code[following - 1].end
        start = following


def _indents(text: str, tokens: list[Token]) -> list[int | None]:
    """The indentation of each token that starts a line."""
    indents: list[int | None] = []
    end = 0
    for token in tokens:
        line_end = max(text.rfind("\n", end, token.start), text.rfind("\r", end, token.start))
        indents.append(token.start - line_end - 1 if line_end >= 0 or not indents else None)
        end = token.end
    return indents


def _next_start(tokens: list[Token], indents: list[int | None], start: int) -> int | None:
    if not tokens:
        return None
    takes_arrow = tokens[start].kind not in (Kind.GOAL, Kind.PROVE)
    is_damaged = tokens[start].kind not in OPERAND_STARTS | STATEMENT_KEYWORDS
    depth = 0
    # Where a clause would begin, should an arrow turn up that this statement cannot take.
    after_gap = on_new_line = None
    for index in range(start + 1, len(tokens)):
        kind, previous, indent = tokens[index].kind, tokens[index - 1].kind, indents[index]
        has_gap = previous in OPERAND_ENDS and kind in OPERAND_STARTS and kind is not Kind.OPEN
        is_outdented = indent is not None and indent <= (indents[start] or 0)
        if _opens_statement(tokens, index) and (
            indent is not None or _could_end(previous, takes_arrow)
        ):
            return index
        if is_outdented and (has_gap or (is_damaged and kind in OPERAND_STARTS)):
            return index
        if kind in ARROWS:
            if (not takes_arrow or depth > 0 or is_damaged) and (after_gap or on_new_line):
                return after_gap or on_new_line
            takes_arrow, depth, after_gap, on_new_line = False, 0, None, None
        elif has_gap and (indent is not None or not takes_arrow):
            after_gap = index
        elif (
            indent is not None
            and kind in OPERAND_STARTS
            and (depth > 0 or not takes_arrow or is_damaged)
        ):
            on_new_line = index
        depth += (kind is Kind.OPEN) - (kind is Kind.CLOSE)
        is_damaged |= kind in (Kind.STRAY, Kind.UNCLOSED_QUOTE)
    return None


def _could_end(previous: Kind, takes_arrow: bool) -> bool:
    return previous in OPERAND_ENDS and not takes_arrow


def _opens_statement(tokens: list[Token], index: int) -> bool:
    if tokens[index].kind in STATEMENT_KEYWORDS:
        return True
    is_label = index + 1 < len(tokens) and tokens[index + 1].kind is Kind.COLON
    return is_label and tokens[index - 1].kind not in STATEMENT_KEYWORDS
