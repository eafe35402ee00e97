"""The keywords, snippets and symbols that completion offers in any file."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from lo_lsp.syntax.kinds import Kind
from lo_lsp.syntax.occurrences import Part, Reader
from lo_lsp.syntax.printer import UNICODE, Spelling
from lo_lsp.syntax.tokens import Token

SYMBOLS = {
    "\\par": UNICODE.par,
    "\\with": "&",
    "\\lolli": UNICODE.arrow,
    "\\multimapinv": UNICODE.arrow,
    "\\forall": UNICODE.forall,
    "\\top": UNICODE.top,
    "\\bot": UNICODE.bot,
    "\\one": UNICODE.one,
    "\\neq": UNICODE.relation("!="),
    "\\leq": UNICODE.relation("<="),
    "\\geq": UNICODE.relation(">="),
}
_RELATIONS = {
    "!=": "differs from",
    "=": "is the same as",
    "<": "comes before",
    "<=": "is, or comes before",
    ">": "comes after",
    ">=": "is, or comes after",
}


class Phrase(NamedTuple):
    label: str
    detail: str
    snippet: str | None = None


ABSENCES = [
    Phrase("no", "no atom fits"),
    Phrase("no when", "no atom fits some comparisons", "no (${1:atom(U)} when ${2:U < T})"),
]


def statements(spelling: Spelling) -> list[Phrase]:
    arrow, top = spelling.arrow, spelling.top
    return [
        Phrase("goal", "check that no unsafe state is reachable", "goal ${1:init}."),
        Phrase("reachable", "expect a run to a state", "reachable ${1:name}: ${2:done}."),
        Phrase("prove", "expect a proof", "prove ${1:init}."),
        Phrase(
            "rule",
            "replace some atoms by others",
            f"${{1:name}}: ${{2:before}} {arrow} ${{3:after}}.",
        ),
        Phrase("property", "a state that is unsafe", f"${{1:name}}: ${{2:unsafe}} {arrow} {top}."),
        Phrase(
            "invariant",
            "a helper property, to be proved",
            f"invariant ${{1:name}}: ${{2:impossible}} {arrow} {top}.",
        ),
    ]


def operands(spelling: Spelling, part: Part, follows_arrow: bool = False) -> list[Phrase]:
    found = [] if part in (Part.ABSENCE, Part.EACH_LEFT) else [Phrase(spelling.bot, "nothing")]
    if part is Part.BODY:
        quantifier = spelling.quantifier(["${1:X}"])
        found.append(Phrase(spelling.top, "the state is unsafe"))
        found.append(Phrase("forall", "a fresh name", f"{quantifier} $0"))
        if follows_arrow:
            found.append(Phrase(spelling.one, "the state is exactly the head"))
    return found


def continuations(spelling: Spelling, before: Sequence[Token], reader: Reader) -> list[Phrase]:
    """What can follow a whole atom or term."""
    kinds = [token.kind for token in before]
    arrow = Phrase(spelling.arrow, "is replaced by")
    par = Phrase(spelling.par, "side by side in one state")
    both = Phrase("&", "both branches, each with a copy of the state")
    when = Phrase("when", "only if some conditions hold")
    snippet = f"each ${{1:before}} {spelling.arrow} ${{2:after}}"
    is_rule = Kind.ARROW in kinds and Kind.TOP not in kinds and Kind.ONE not in kinds
    each = [Phrase("each", "rewrite every such atom at once", snippet)] if is_rule else []
    match reader.part:
        case Part.HEAD:
            return [par, when] if kinds[0] is Kind.REACHABLE else [arrow, par]
        case Part.BODY if reader.is_query:
            return [par, both]
        case Part.BODY:
            return [par, both, when, *each] if is_rule else [when]
        case Part.EACH_LEFT:
            return [arrow]
        case Part.EACH_RIGHT:
            return [par, when, *each]
        case Part.COMPARISON if not reader.has_relation:
            return [Phrase(spelling.relation(key), detail) for key, detail in _RELATIONS.items()]
        case _ if kinds.count(Kind.OPEN) > kinds.count(Kind.CLOSE):
            return [when] if reader.part is Part.ABSENCE else []
        case _:
            return each
