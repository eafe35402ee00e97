"""The tree's nodes from the parts of the grammar's rules. A token is given as its index."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal

from lo_lsp.syntax.tree import (
    AbsenceNode,
    AtomNode,
    BroadcastNode,
    Chain,
    ComparisonNode,
    Condition,
    Formula,
    Group,
    Quantified,
    Quantifier,
    TermNode,
    Tree,
    Unit,
)

_Guard = tuple[Condition, ...]
_Tail = tuple[_Guard, tuple[BroadcastNode, ...]]
_Clause = tuple[tuple[Quantifier, ...], Formula, Formula, _Guard, tuple[BroadcastNode, ...]]
_UNITS: dict[str, Literal["top", "bot", "one"]] = {"TOP": "top", "BOT": "bot", "ONE": "one"}


class Builder:
    """Has a method for each name of a rule."""

    def __init__(self, kinds: Sequence[str]) -> None:
        self._kinds = kinds

    def rule(self, label: int | None, clause: _Clause, _stop: int) -> Tree:
        return Tree("clause", label, *clause)

    def invariant(self, _keyword: int, label: int | None, clause: _Clause, _stop: int) -> Tree:
        return Tree("invariant", label, *clause)

    def reachable(self, _keyword: int, label: int | None, *parts: Any) -> Tree:
        *quantifiers, head, tail, _stop = parts
        top = Unit(head.last + 1, head.last + 1, "top")
        return Tree("reachable", label, tuple(quantifiers), head, top, *tail)

    def query(self, keyword: int, label: int | None, body: Formula, _stop: int) -> Tree:
        return Tree("goal" if self._kinds[keyword] == "GOAL" else "prove", label, (), None, body)

    def label(self, name: int, _colon: int) -> int:
        return name

    def clause(self, *parts: Any) -> _Clause:
        *quantifiers, head, _arrow, body, (conditions, broadcasts) = parts
        return tuple(quantifiers), head, body, conditions, broadcasts

    def tail(self, guard: _Guard | None, *broadcasts: BroadcastNode) -> _Tail:
        return guard or (), broadcasts

    def guard(self, *parts: Any) -> _Guard:
        return parts[1::2]

    def comparison(self, left: TermNode, _relation: int, right: TermNode) -> ComparisonNode:
        return ComparisonNode(left.first, right.last, left, right)

    def absence(self, no: int, atom: AtomNode) -> AbsenceNode:
        return AbsenceNode(no, atom.last, atom)

    def guarded_absence(self, *parts: Any) -> AbsenceNode:
        no, _opening, atom, guard, closing = parts
        return AbsenceNode(no, closing, atom, guard or ())

    def broadcast(self, *parts: Any) -> BroadcastNode:
        each, atom, _arrow, body, guard = parts
        last = guard[-1] if guard else body
        return BroadcastNode(each, last.last, atom, body, guard or ())

    def chain(self, *links: Any) -> Formula:
        parts: tuple[Formula, ...] = links[::2]
        if len(parts) == 1:
            return parts[0]
        used = {self._kinds[connective] for connective in links[1::2]}
        kind: Literal["par", "with"] = "par" if "PAR" in used else "with"
        return Chain(parts[0].first, parts[-1].last, parts, "mixed" if len(used) > 1 else kind)

    def quantified(self, quantifier: Quantifier, body: Formula) -> Quantified:
        return Quantified(quantifier.first, body.last, quantifier, body)

    def quantifier(self, *tokens: int) -> Quantifier:
        return Quantifier(tokens[0], tokens[-1])

    def atom(
        self, mark: int | None, term: TermNode, _caret: int | None, count: int | None
    ) -> AtomNode:
        first = term.first if mark is None else mark
        return AtomNode(first, term.last if count is None else count, term)

    def operand(self, atom: AtomNode) -> AtomNode:
        return atom

    def unit(self, token: int) -> Unit:
        return Unit(token, token, _UNITS[self._kinds[token]])

    def group(self, opening: int, inner: Formula, closing: int) -> Group:
        return Group(opening, closing, inner)

    def term(self, *parts: Any) -> TermNode:
        return TermNode(parts[0], parts[-1], parts[2::2])
