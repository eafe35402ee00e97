"""An LALR parser over the kinds of one statement's tokens.

Real specs repeat a few shapes of statement many times, and each shape is parsed once.
"""

from __future__ import annotations

from functools import lru_cache
from typing import Any, NamedTuple

from lo_lsp.syntax.builder import Builder
from lo_lsp.syntax.limits import MAX_NESTING
from lo_lsp.syntax.tables import grammar_text, tables_for
from lo_lsp.syntax.tree import Tree

_LONGEST_SHAPE_KEPT = 200
_TABLES = tables_for(grammar_text())


class Stuck(NamedTuple):
    """The token at which parsing stopped: one past the last if the statement ended too soon."""

    at: int
    too_deep: bool = False


def terminal_pattern(name: str) -> str:
    return _TABLES.terminals[name]


def parse(kinds: tuple[str, ...]) -> Tree | Stuck:
    return _parse_once(kinds) if len(kinds) <= _LONGEST_SHAPE_KEPT else _parse(kinds)


def _parse(kinds: tuple[str, ...]) -> Tree | Stuck:
    if len(kinds) > MAX_NESTING and (at := _first_too_deep(kinds)) is not None:
        return Stuck(at, too_deep=True)
    builder, states = Builder(kinds), [0]
    values: list[Any] = []
    for index, kind in enumerate((*kinds, "$END")):
        while (action := _TABLES.states[states[-1]].get(kind)) is not None and action < 0:
            symbol, name, length, lacking = _TABLES.rules[~action]
            start = len(values) - length
            values[start:] = [_reduced(builder, name, values[start:], lacking)]
            del states[start + 1 :]
            states.append(_TABLES.states[states[-1]][symbol])
        if action is None:
            break
        states.append(action)
        values.append(index)
    tree = values[0] if values and index == len(kinds) else None
    return tree if isinstance(tree, Tree) else Stuck(index)


def _reduced(builder: Builder, name: str, values: list[Any], lacking: list[int]) -> Any:
    """Lark turns each `*` into a rule whose name starts with `__`. Its value is a list of parts."""
    for place in lacking:
        values.insert(place, None)
    parts = values.pop(0) if isinstance(values[0], list) else []
    for value in values:
        parts += value if isinstance(value, list) else [value]
    return parts if name.startswith("__") else getattr(builder, name)(*parts)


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
