"""Why the parser stopped in or at a `when`, an `each` or a `reachable`."""

from __future__ import annotations

from lo_lsp.syntax.errors.place import Place
from lo_lsp.syntax.errors.wording import comma_for, error, insertion, replacement, spaced
from lo_lsp.syntax.kinds import OPERAND_STARTS, RESERVED, Kind
from lo_lsp.syntax.source import Diagnostic, Fix, Span, TextEdit

_SYNTAX = "syntax-error"
_FORMS = "Write a comparison such as `X < Y`, or `no` and an atom."
EACH_MAKES = "An `each` makes atoms joined by `|`, or `bot`. The rest belongs in the rule's body."


def explain_unfinished(place: Place) -> Diagnostic | None:
    if place.in_arguments or place.in_binders or place.previous is None:
        return None
    if found := _in_reachable(place):
        return found
    if place.found and place.found.kind is Kind.CLOSE and not place.unclosed:
        return None
    if place.section is Kind.WHEN:
        start, _ = place.condition_at(place.at)
        is_absence = start < place.at and place.tokens[start].kind is Kind.NO
        return _in_absence(place, start) if is_absence else _in_comparison(place, start)
    return _in_each(place) if place.in_each else _outside(place)


def joined_keyword(place: Place) -> Diagnostic | None:
    """`a, each b o- c`, where `each` is read as a name."""
    for index in range(max(1, place.at - 2), min(place.at + 1, len(place.tokens) - 2)):
        joint, word, following = place.tokens[index : index + 3]
        is_joined = joint.kind in (Kind.COMMA, Kind.PAR) and word.text in ("when", "each")
        if is_joined and following.kind in OPERAND_STARTS - {Kind.OPEN} and not place.unclosed:
            gap = "" if joint.end < word.start else " "
            symbol = place.text[joint.start : joint.end]
            fix = Fix(f"Remove the `{symbol}`", (TextEdit(joint.span, gap),), preferred=True)
            return error(_SYNTAX, joint.span, f"No `{symbol}` goes before `{word.text}`.", fix)
    return None


def _in_reachable(place: Place) -> Diagnostic | None:
    if place.tokens[0].kind is not Kind.REACHABLE or place.section is not None:
        return None
    if [token.kind for token in place.rest[:1]] != [Kind.ARROW]:
        return None
    message = "`reachable` takes only the atoms to reach, with no arrow."
    if [token.kind for token in place.rest[1:2]] != [Kind.TOP]:
        return error(_SYNTAX, place.span, message)
    edit = TextEdit(Span(place.before[-1].end, place.rest[1].end), "")
    return error(_SYNTAX, place.span, message, Fix("Remove the arrow", (edit,), preferred=True))


def _in_comparison(place: Place, start: int) -> Diagnostic | None:
    found, so_far = place.found, place.before[start:]
    if not so_far:
        if found and found.kind is Kind.OPEN:
            return error(_SYNTAX, place.span, f"A condition takes no parentheses. {_FORMS}")
        if not (found and found.kind is Kind.WHY_NOT):
            return place.expected("a condition", _FORMS)
    if so_far and not place.after_operand:
        return None if found and found.kind in RESERVED else place.expected("a variable or a value")
    if all(token.kind is not Kind.RELATION for token in so_far):
        span = Span(so_far[0].start, so_far[-1].end) if so_far else place.span
        message = f"This is not a condition. {_FORMS} An atom that must be there goes in the head."
        return error(_SYNTAX, span, message)
    if found and found.kind is Kind.RELATION:
        relation = next(token for token in so_far if token.kind is Kind.RELATION)
        middle = place.text[relation.end : so_far[-1].end].strip()
        fix = Fix("Make it two", (insertion(so_far[-1].end, f", {middle}"),), preferred=True)
        return error(_SYNTAX, place.span, "A comparison has two sides. Join several by `,`.", fix)
    return _after_condition(place)


def _in_absence(place: Place, start: int) -> Diagnostic | None:
    found = place.found
    if not place.after_operand:
        in_guard = place.before[-1].kind in (Kind.WHEN, Kind.COMMA, Kind.RELATION)
        return place.expected("a variable or a value") if in_guard else None
    if found is None or place.ends:
        return None
    has_guard = any(token.kind is Kind.WHEN for token in place.before[start:])
    if found.kind in (Kind.PAR, Kind.WITH) and not has_guard:
        message = "`no` takes one atom. For several that must all be absent, write `no a, no b`."
        return error(_SYNTAX, place.span, message)
    if found.kind is Kind.RELATION and not has_guard:
        message = "`no` takes an atom. To deny a comparison, write its opposite, as `!=` for `=`."
        return error(_SYNTAX, place.span, message)
    message = "A `no` with comparisons is written as in `no (p(X) when X < Y)`."
    if found.kind is Kind.COMMA and place.unclosed and not has_guard:
        fix = replacement(found.span, spaced(place.text, found.span, "when"))
        return error(_SYNTAX, place.span, message, fix)
    if found.kind is Kind.WHEN and not place.unclosed and place.rest[1:]:
        _, end = place.condition_at(place.at + 1)
        edits = (
            insertion(place.tokens[start + 1].start, "("),
            insertion(place.tokens[end - 1].end, ")"),
        )
        return error(_SYNTAX, place.span, message, Fix("Add the parentheses", edits, True))
    return place.expected("a comparison or `)`") if place.unclosed else _after_condition(place)


def _after_condition(place: Place) -> Diagnostic:
    found = place.found
    if found and found.kind in (Kind.WHEN, Kind.PAR):
        message = "Conditions are joined by `,`, after one `when`."
        return error(_SYNTAX, place.span, message, comma_for(place.text, found.span))
    expected = place.expected("`,`, `each` or `.`")
    if not (found and found.kind is Kind.NAME):
        return expected
    fix = Fix("Join them with `,`", (insertion(place.before[-1].end, ","),))
    return error(_SYNTAX, place.span, expected.message, fix)


def _in_each(place: Place) -> Diagnostic | None:
    if place.section is Kind.ARROW:
        is_fresh = place.found and place.found.kind is Kind.FORALL
        return error("bad-each", place.span, EACH_MAKES) if is_fresh else None
    if place.found and place.found.kind in (Kind.PAR, Kind.WITH, Kind.OPEN):
        message = "An `each` rewrites one atom at a time. Write an `each` for every kind of atom."
        return error("bad-each", place.span, message)
    return place.expected("`o-`" if place.after_operand else "an atom", "Write `each a o- b`.")


def _outside(place: Place) -> Diagnostic | None:
    found = place.found
    if found is None or found.kind not in (Kind.WHEN, Kind.EACH):
        return None
    message = f"`{found.text}` goes at the end of a clause, after the whole body."
    if place.tokens[0].kind in (Kind.GOAL, Kind.PROVE):
        message = f"A goal takes no `{found.text}`. To ask for a certain state, use `reachable`."
    return error("misplaced-condition", place.span, message)
