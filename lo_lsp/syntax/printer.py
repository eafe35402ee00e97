"""Formulas back to text that parses to the same formulas."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Container, Iterable, Iterator
from typing import NamedTuple

from lo_lsp.semantics.logic.formulas import (
    Absence,
    Atom,
    Broadcast,
    Clause,
    Comparison,
    Copies,
    Forall,
    Goal,
    Multiset,
    One,
    Par,
    Predicate,
    Term,
    With,
    is_persistent,
    written_name,
)
from lo_lsp.syntax.lines import LINE_END
from lo_lsp.syntax.names import constant_text
from lo_lsp.syntax.names import name_text as name_text

Names = Callable[[int], str]
"""Names each variable (0 and up) and each fresh name (below 0) in a term."""


class Spelling(NamedTuple):
    arrow: str
    par: str
    forall: str
    top: str
    bot: str
    one: str
    relations: tuple[str, ...] = ("!=", "<=", ">=")

    def relation(self, symbol: str) -> str:
        """A relation that is given in either spelling."""
        for spelling in SPELLINGS.values():
            if symbol in spelling.relations:
                return self.relations[spelling.relations.index(symbol)]
        return symbol

    def quantifier(self, binders: list[str]) -> str:
        gap = " " if self.forall.isalpha() else ""
        return f"{self.forall}{gap}{', '.join(binders)}."


ASCII = Spelling("o-", "|", "forall", "top", "bot", "one")
UNICODE = Spelling("⟜", "⅋", "∀", "⊤", "⊥", "𝟏", ("≠", "≤", "≥"))
SPELLINGS = {"ascii": ASCII, "unicode": UNICODE}

_ARROW_OR_PROSE = re.compile(r"%[^\r\n]*|'(?:[^'\\\r\n]|\\.)*'?|(⟜|\bo-)")


def spelling_of(text: str) -> Spelling:
    """A file's own spelling: that of its first arrow."""
    if UNICODE.arrow not in text:
        return ASCII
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


def predicate_name_text(name: str) -> str:
    """The first part of an atom as it is written: `p`, `?p` or `'a name'`."""
    return "?" * is_persistent((name,)) + name_text(written_name(name))


def predicate_text(predicate: Predicate) -> str:
    return f"{predicate_name_text(predicate[0])}/{predicate[1]}"


def term_text(term: Term, names: Names) -> str:
    if isinstance(term, tuple):
        return _applied(name_text(str(term[0])), term[1:], names)
    return names(term) if isinstance(term, int) else constant_text(term)


def atom_text(atom: Atom, names: Names) -> str:
    return _applied(predicate_name_text(str(atom[0])), atom[1:], names)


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
    """`head o- body when ... each ...`, with no keyword, label or full stop.

    A `reachable` has no arrow or body.
    """
    parts = [multiset_text(clause.head, names, spelling)]
    if clause.kind != "reachable":
        parts += [spelling.arrow, goal_text(clause.body, names, spelling)]
    if conditions := conditions_text(clause.comparisons, clause.absences, names, spelling):
        parts += ["when", conditions]
    return " ".join([*parts, *(broadcast_text(b, names, spelling) for b in clause.broadcasts)])


def conditions_text(
    comparisons: Iterable[Comparison],
    absences: Iterable[Absence],
    names: Names,
    spelling: Spelling = ASCII,
) -> str:
    """What follows a `when`. It is empty if there are no conditions."""
    texts = [comparison_text(each, names, spelling) for each in comparisons]
    return ", ".join([*texts, *(absence_text(each, names, spelling) for each in absences)])


def comparison_text(comparison: Comparison, names: Names, spelling: Spelling = ASCII) -> str:
    left, relation, right = comparison
    return f"{term_text(left, names)} {spelling.relation(relation)} {term_text(right, names)}"


def absence_text(absence: Absence, names: Names, spelling: Spelling = ASCII) -> str:
    atom = atom_text(absence.atom, names)
    guard = conditions_text(absence.comparisons, (), names, spelling)
    return f"no ({atom} when {guard})" if guard else f"no {atom}"


def broadcast_text(broadcast: Broadcast, names: Names, spelling: Spelling = ASCII) -> str:
    body = multiset_text(broadcast.body, names, spelling)
    text = f"each {atom_text(broadcast.atom, names)} {spelling.arrow} {body}"
    guard = conditions_text(broadcast.comparisons, (), names, spelling)
    return f"{text} when {guard}" if guard else text


def _applied(name: str, arguments: tuple[Term, ...], names: Names) -> str:
    if not arguments:
        return name
    return f"{name}({', '.join([term_text(argument, names) for argument in arguments])})"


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
