"""`when`, `each`, `no` and `reachable` are keywords only where a name could not stand."""

from __future__ import annotations

from collections.abc import Sequence

from lo_lsp.syntax.kinds import ARROWS, OPERAND_ENDS, OPERAND_STARTS, RELATIONS, Kind

_AFTER_OPERAND = {"when": Kind.WHEN, "each": Kind.EACH}
UNRESERVED = frozenset({*_AFTER_OPERAND, "no", "reachable"})


def in_context(words: Sequence[str], kinds: Sequence[Kind]) -> list[Kind]:
    """The kinds of a statement's words, with each name that serves as a keyword marked as one."""
    marked = list(kinds)
    after_group = _after_groups(kinds)
    depth = 0
    condition_depths: set[int] = set()
    previous: Kind | None = None
    for index, word in enumerate(words):
        following = kinds[index + 1] if index + 1 < len(kinds) else None
        depth += (word == "(") - (word == ")")
        if word == ")":
            condition_depths.discard(depth + 1)
        elif word in _AFTER_OPERAND and previous in OPERAND_ENDS:
            marked[index] = _AFTER_OPERAND[word]
            condition_depths.add(depth)
        elif word == "no" and previous in (Kind.WHEN, Kind.COMMA) and depth in condition_depths:
            # `no = X` and `no(a) = X` compare a term.
            if after_group.get(index + 1, following) not in RELATIONS:
                marked[index] = Kind.NO
        elif word == "reachable" and previous is None and _starts_head(following, kinds):
            marked[index] = Kind.REACHABLE
        if kinds[index] is not Kind.FOREIGN_COMMENT:
            previous = marked[index]
    return marked


def _starts_head(following: Kind | None, kinds: Sequence[Kind]) -> bool:
    """`reachable (p | q).` has a keyword, and `reachable(X) o- q.` has none."""
    return ARROWS.isdisjoint(kinds) if following is Kind.OPEN else following in OPERAND_STARTS


def _after_groups(kinds: Sequence[Kind]) -> dict[int, Kind]:
    """For each `(`, what follows its `)`."""
    after: dict[int, Kind] = {}
    unclosed: list[int] = []
    for index, kind in enumerate(kinds[:-1]):
        if kind is Kind.OPEN:
            unclosed.append(index)
        elif kind is Kind.CLOSE and unclosed:
            after[unclosed.pop()] = kinds[index + 1]
    return after
