"""Formulas back to text that parses to the same formulas."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass

from lo_lsp.semantics.logic.formulas import (
    Atom,
    Clause,
    Copies,
    Forall,
    Goal,
    Multiset,
    One,
    Par,
    Predicate,
    Term,
    With,
)
from lo_lsp.syntax.lines import LINE_END
from lo_lsp.syntax.names import constant_text
from lo_lsp.syntax.names import name_text as name_text

Names = Callable[[int], str]
"""Names each variable (0 and up) and each fresh name (below 0) in a term."""


@dataclass(frozen=True, slots=True)
class Spelling:
    arrow: str
    par: str
    forall: str
    top: str
    bot: str
    one: str

    def quantifier(self, binders: list[str]) -> str:
        gap = " " if self.forall.isalpha() else ""
        return f"{self.forall}{gap}{', '.join(binders)}."


ASCII = Spelling("o-", "|", "forall", "top", "bot", "one")
UNICODE = Spelling("⟜", "⅋", "∀", "⊤", "⊥", "𝟏")
SPELLINGS = {"ascii": ASCII, "unicode": UNICODE}

_ARROW_OR_PROSE = re.compile(r"%[^\r\n]*|'(?:[^'\\\r\n]|\\.)*'?|(⟜|\bo-)")


def spelling_of(text: str) -> Spelling:
    """A file's own spelling: that of its first arrow."""
    arrows = (found[1] for found in _ARROW_OR_PROSE.finditer(text) if found[1])
    return UNICODE if next(arrows, None) == UNICODE.arrow else ASCII


def line_end_of(text: str) -> str:
    """A file's own line end: its first."""
    found = LINE_END.search(text)
    return found[0] if found else "\n"


def variable_name(number: int) -> str:
    """X, Y, Z, U, V, W, then X1, Y1 and so on."""
    lap, letter = divmod(number, 6)
    return "XYZUVW"[letter] + (str(lap) if lap else "")


def unused_variables(taken: Container[str], stem: str = "") -> Iterator[str]:
    """Variable names that are not taken: the usual ones, or `stem` with a number."""
    names = (
        f"{stem}{number + 1}" if stem else variable_name(number) for number in itertools.count()
    )
    return (name for name in names if name not in taken)


def predicate_text(predicate: Predicate) -> str:
    return f"{name_text(predicate[0])}/{predicate[1]}"


def term_text(term: Term, names: Names) -> str:
    if isinstance(term, tuple):
        return atom_text(term, names)
    return names(term) if isinstance(term, int) else constant_text(term)


def atom_text(atom: Atom, names: Names) -> str:
    name = name_text(str(atom[0]))
    if len(atom) == 1:
        return name
    return f"{name}({', '.join([term_text(argument, names) for argument in atom[1:]])})"


def multiset_text(
    multiset: Multiset, names: Names, spelling: Spelling = ASCII, expand: bool = False
) -> str:
    """`p^2 | q`, or `p | p | q` when expanded."""
    parts: list[str] = []
    for atom, count in multiset:
        parts += [atom_text(atom, names)] * count if expand else [_copies(atom, count, names)]
    return f" {spelling.par} ".join(parts) or spelling.bot


def goal_text(goal: Goal | One, names: Names, spelling: Spelling = ASCII) -> str:
    match goal:
        case One():
            return spelling.one
        case Copies():
            return _copies(goal.atom, goal.count, names)
        case Forall():
            quantifier = spelling.quantifier([names(variable) for variable in goal.variables])
            return f"{quantifier} {goal_text(goal.body, names, spelling)}"
        case Par():
            return f" {spelling.par} ".join(_operands(goal, names, spelling)) or spelling.bot
        case With():
            return " & ".join(_operands(goal, names, spelling)) or spelling.top


def clause_text(clause: Clause, names: Names, spelling: Spelling = ASCII) -> str:
    """`head o- body`, with no keyword, label or full stop."""
    head = multiset_text(clause.head, names, spelling)
    return f"{head} {spelling.arrow} {goal_text(clause.body, names, spelling)}"


def _copies(atom: Atom, count: int, names: Names) -> str:
    return atom_text(atom, names) + (f"^{count}" if count != 1 else "")


def _operands(goal: Par | With, names: Names, spelling: Spelling) -> list[str]:
    texts = []
    for place, part in enumerate(goal.parts, 1):
        text = goal_text(part, names, spelling)
        is_chain = isinstance(part, Par | With) and bool(part.parts)
        would_capture = isinstance(part, Forall) and place < len(goal.parts)
        texts.append(f"({text})" if is_chain or would_capture else text)
    return texts
