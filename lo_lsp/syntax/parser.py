"""lark's LALR parser over the kinds of one statement's tokens.

Real specs repeat a few shapes of statement many times, and each shape is parsed once.
"""

from __future__ import annotations

from functools import lru_cache
from pathlib import Path
from typing import Any, Literal, NamedTuple

from lark import Lark, Token, Transformer, UnexpectedToken, v_args

from lo_lsp.syntax.limits import MAX_NESTING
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

_LONGEST_SHAPE_KEPT = 200


class Stuck(NamedTuple):
    """The token at which parsing stopped: one past the last if the statement ended too soon."""

    at: int
    too_deep: bool = False


_Guard = tuple[Condition, ...]
_Tail = tuple[_Guard, tuple[BroadcastNode, ...]]
_Clause = tuple[tuple[Quantifier, ...], Formula, Formula, _Guard, tuple[BroadcastNode, ...]]


@v_args(inline=True)
class _Builder(Transformer[Token, Tree]):
    """Each token's value is its index in the statement."""

    def rule(self, label: int | None, clause: _Clause, _stop: Token) -> Tree:
        return Tree("clause", label, *clause)

    def invariant(self, _keyword: Token, label: int | None, clause: _Clause, _stop: Token) -> Tree:
        return Tree("invariant", label, *clause)

    def reachable(self, _keyword: Token, label: int | None, *parts: Any) -> Tree:
        *quantifiers, head, tail, _stop = parts
        top = Unit(head.last + 1, head.last + 1, "top")
        return Tree("reachable", label, tuple(quantifiers), head, top, *tail)

    def query(self, keyword: Token, label: int | None, body: Formula, _stop: Token) -> Tree:
        return Tree("goal" if keyword.type == "GOAL" else "prove", label, (), None, body)

    def label(self, name: Token, _colon: Token) -> int:
        return int(name.value)

    def clause(self, *parts: Any) -> _Clause:
        *quantifiers, head, _arrow, body, (conditions, broadcasts) = parts
        return tuple(quantifiers), head, body, conditions, broadcasts

    def tail(self, guard: _Guard | None, *broadcasts: BroadcastNode) -> _Tail:
        return guard or (), broadcasts

    def guard(self, *parts: Any) -> _Guard:
        return parts[1::2]

    def comparison(self, left: TermNode, _relation: Token, right: TermNode) -> ComparisonNode:
        return ComparisonNode(left.first, right.last, left, right)

    def absence(self, no: Token, atom: AtomNode) -> AbsenceNode:
        return AbsenceNode(no.value, atom.last, atom)

    def guarded_absence(self, *parts: Any) -> AbsenceNode:
        no, _opening, atom, guard, closing = parts
        return AbsenceNode(no.value, closing.value, atom, guard or ())

    def broadcast(self, *parts: Any) -> BroadcastNode:
        each, atom, _arrow, body, guard = parts
        last = guard[-1] if guard else body
        return BroadcastNode(each.value, last.last, atom, body, guard or ())

    def chain(self, *links: Any) -> Formula:
        parts: tuple[Formula, ...] = links[::2]
        if len(parts) == 1:
            return parts[0]
        used = {connective.type for connective in links[1::2]}
        kind: Literal["par", "with"] = "par" if "PAR" in used else "with"
        return Chain(parts[0].first, parts[-1].last, parts, "mixed" if len(used) > 1 else kind)

    def quantified(self, quantifier: Quantifier, body: Formula) -> Quantified:
        return Quantified(quantifier.first, body.last, quantifier, body)

    def quantifier(self, *tokens: Token) -> Quantifier:
        return Quantifier(tokens[0].value, tokens[-1].value)

    def atom(self, mark: Token | None, term: TermNode, _caret: Any, count: Any) -> AtomNode:
        first = term.first if mark is None else mark.value
        return AtomNode(first, term.last if count is None else count.value, term)

    def unit(self, token: Any) -> Unit:
        return Unit(token.value, token.value, token.type.lower())

    def group(self, opening: Token, inner: Formula, closing: Token) -> Group:
        return Group(opening.value, closing.value, inner)

    def term(self, *parts: Any) -> TermNode:
        return TermNode(parts[0].value, parts[-1].value, parts[2::2])


def grammar_text() -> str:
    module = Path(__file__).resolve()
    in_wheel = module.with_name("lo.lark")
    path = in_wheel if in_wheel.exists() else module.parents[2] / "grammar" / "lo.lark"
    return path.read_text(encoding="utf-8")


# Tokens are fed in by hand, so the lexer that is cheapest to set up will do.
_LARK = Lark(
    grammar_text(), parser="lalr", lexer="basic", start="statement", transformer=_Builder()
)


def terminal_pattern(name: str) -> str:
    return _LARK.get_terminal(name).pattern.to_regexp()


def parse(kinds: tuple[str, ...]) -> Tree | Stuck:
    return _parse_once(kinds) if len(kinds) <= _LONGEST_SHAPE_KEPT else _parse(kinds)


def _parse(kinds: tuple[str, ...]) -> Tree | Stuck:
    if len(kinds) > MAX_NESTING and (at := _first_too_deep(kinds)) is not None:
        return Stuck(at, too_deep=True)
    parser = _LARK.parse_interactive("")
    try:
        for index, kind in enumerate(kinds):
            parser.feed_token(Token(kind, index))
        tree: Tree = parser.feed_token(Token("$END", len(kinds)))
    except UnexpectedToken as error:
        return Stuck(error.token.value)
    return tree


_parse_once = lru_cache(maxsize=2048)(_parse)


def _first_too_deep(kinds: tuple[str, ...]) -> int | None:
    depth = 0
    outer_depths: list[int] = []
    for index, kind in enumerate(kinds):
        if kind == "OPEN":
            outer_depths.append(depth)
        if kind in ("OPEN", "FORALL"):
            depth += 1
            if depth > MAX_NESTING:
                return index
        elif kind == "CLOSE" and outer_depths:
            depth = outer_depths.pop()
    return None
