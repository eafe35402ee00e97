"""A comparison or a `no` that stands among the atoms, and the fix that moves it after `when`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from lo_lsp.syntax.errors.foreign_conditions import CONDITIONALS, NEGATIONS
from lo_lsp.syntax.errors.place import Place
from lo_lsp.syntax.errors.wording import code_text, error, insertion
from lo_lsp.syntax.kinds import OPERAND_ENDS, OPERAND_STARTS, STATEMENT_KEYWORDS, Kind
from lo_lsp.syntax.printer import spelling_of
from lo_lsp.syntax.source import Diagnostic, Fix, Span, TextEdit
from lo_lsp.syntax.tokens import Token, comments_in, ends_quantifier, span_between

_JOINS = frozenset({Kind.PAR, Kind.WITH, Kind.COMMA, Kind.WHEN})


def explain_misplaced(place: Place) -> Diagnostic | None:
    tokens = place.tokens
    if place.in_binders or place.in_arguments or place.in_each or place.section is Kind.WHEN:
        return None
    start, end = _formula_around(place)
    if not _is_legible(tokens[start:end]):
        return None
    parts = list(_parts(tokens[start:end]))
    conditions = [part for part in parts if _is_condition(part)]
    if not conditions:
        return None
    span = Span(conditions[0][0].start, conditions[0][-1].end)
    if tokens[0].kind in (Kind.GOAL, Kind.PROVE):
        message = "A goal takes no conditions. To ask for a state that meets them, use `reachable`."
        return error("misplaced-condition", span, message)
    if tokens[0].kind is not Kind.REACHABLE and all(t.kind is not Kind.ARROW for t in tokens):
        return None
    guard = ", ".join(_condition_text(place.text, part) for part in conditions)
    ending = "atoms" if tokens[0].kind is Kind.REACHABLE else "body"
    message = f"A condition goes after the {ending}, as {code_text(f'when {guard}', 60)}."
    whole = span_between(tokens, start, end - 1)
    has_branches = place.section and any(t.kind is Kind.WITH for t in tokens[start:end])
    if has_branches or comments_in(place.text[whole.start : whole.end]):
        return error("misplaced-condition", span, message)
    spelling = spelling_of(place.text)
    atoms = [_text(place.text, part) for part in parts if not _is_condition(part)]
    kept = TextEdit(whole, f" {spelling.par} ".join(atoms) or spelling.bot)
    fix = Fix("Move it after `when`", (kept, _added(tokens, end, guard)), preferred=True)
    return error("misplaced-condition", span, message, fix)


def _formula_around(place: Place) -> tuple[int, int]:
    """The first token of the head or body, or of what a `forall` covers, and the one after it."""
    tokens = place.tokens
    openers = STATEMENT_KEYWORDS | {Kind.COLON, Kind.STOP, Kind.ARROW}
    start = next((i + 1 for i in range(place.at)[::-1] if tokens[i].kind in openers), 0)
    is_head = place.section is None and tokens[0].kind is not Kind.REACHABLE
    ends = {Kind.ARROW, Kind.STOP, Kind.EACH, *(() if is_head else (Kind.WHEN,))}
    after = (i for i, token in _outermost(tokens, start) if token.kind in ends)
    return start, next(after, len(tokens))


def _is_legible(tokens: list[Token]) -> bool:
    """Any other damage is reported first."""
    kinds = [token.kind for token in tokens if token.text not in NEGATIONS]
    return Kind.STRAY not in kinds and kinds.count(Kind.OPEN) == kinds.count(Kind.CLOSE)


def _outermost(tokens: Sequence[Token], start: int = 0) -> Iterator[tuple[int, Token]]:
    depth = 0
    for index, token in enumerate(tokens[start:], start):
        depth += (token.kind is Kind.OPEN) - (token.kind is Kind.CLOSE)
        if depth <= 0:
            yield index, token


def _parts(tokens: list[Token]) -> Iterator[list[Token]]:
    start = 0
    for index, token in _outermost(tokens):
        is_word = token.text in CONDITIONALS or token.text == "and"
        if token.kind in _JOINS or (is_word and index and tokens[index - 1].kind in OPERAND_ENDS):
            yield from [tokens[start:index]] if start < index else []
            start = index + 1
    yield from [tokens[start:]] if tokens[start:] else []


def _is_condition(part: list[Token]) -> bool:
    return _is_absence(part) or any(t.kind is Kind.RELATION for _, t in _outermost(part[1:-1]))


def _is_absence(part: list[Token]) -> bool:
    word, *rest = part
    if not (rest and rest[0].kind in OPERAND_STARTS and word.text in NEGATIONS | {"no"}):
        return False
    is_atom = word.kind is Kind.NAME and rest[0].kind is Kind.OPEN
    return not is_atom or any(token.kind is Kind.WHEN for token in rest)


def _text(text: str, tokens: list[Token]) -> str:
    return text[tokens[0].start : tokens[-1].end]


def _condition_text(text: str, part: list[Token]) -> str:
    if _is_absence(part):
        return f"no {_text(text, part[1:])}"
    at = next(index for index, token in _outermost(part[1:]) if token.kind is Kind.RELATION) + 1
    return f"{_text(text, part[:at])} {part[at].text} {_text(text, part[at + 1 :])}"


def _added(tokens: list[Token], start: int, guard: str) -> TextEdit:
    """The conditions in the clause's own `when`, which is made if there is none."""
    words = [token.text for token in tokens]
    for index, token in _outermost(tokens, start):
        if token.kind is Kind.WHEN:
            return insertion(token.end, f" {guard},")
        if token.kind is Kind.EACH or (token.text == "." and not ends_quantifier(words, index)):
            return insertion(tokens[index - 1].end, f" when {guard}")
    return insertion(tokens[-1].end, f" when {guard}")
