"""The keywords, snippets and symbols that completion offers in any file."""

from __future__ import annotations

from typing import NamedTuple

from lo_lsp.syntax.printer import UNICODE, Spelling

SYMBOLS = {
    "\\par": UNICODE.par,
    "\\with": "&",
    "\\lolli": UNICODE.arrow,
    "\\multimapinv": UNICODE.arrow,
    "\\forall": UNICODE.forall,
    "\\top": UNICODE.top,
    "\\bot": UNICODE.bot,
    "\\one": UNICODE.one,
}


class Phrase(NamedTuple):
    label: str
    detail: str
    snippet: str | None = None


def statements(spelling: Spelling) -> list[Phrase]:
    arrow, top = spelling.arrow, spelling.top
    return [
        Phrase("goal", "check that no unsafe state is reachable", "goal ${1:init}."),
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


def operands(spelling: Spelling, in_head: bool, starts_body: bool = False) -> list[Phrase]:
    found = [Phrase(spelling.bot, "nothing")]
    if not in_head:
        quantifier = spelling.quantifier(["${1:X}"])
        found.append(Phrase(spelling.top, "the state is unsafe"))
        found.append(Phrase("forall", "a fresh name", f"{quantifier} $0"))
    if starts_body:
        found.append(Phrase(spelling.one, "the state is exactly the head"))
    return found


def connectives(spelling: Spelling, in_head: bool) -> list[Phrase]:
    par = Phrase(spelling.par, "side by side in one state")
    if in_head:
        return [Phrase(spelling.arrow, "is replaced by"), par]
    return [par, Phrase("&", "both branches, each with a copy of the state")]
