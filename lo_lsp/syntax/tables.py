"""The LALR tables that lark makes of grammar/lo.lark.

Importing lark and making them takes longer than most checks, so tables.json holds a copy. It is
used only with the grammar that it was made from. To renew it: python -m lo_lsp.syntax.tables
"""

from __future__ import annotations

import json
import zlib
from pathlib import Path
from typing import Any, NamedTuple

COPY = Path(__file__).with_name("tables.json")


class Tables(NamedTuple):
    checksum: int
    """Of the grammar."""
    terminals: dict[str, str]
    """A regular expression for each."""
    rules: list[tuple[str, str, int, list[int]]]
    """Each one's left side, name and length, and the places of the optional parts that it lacks."""
    states: list[dict[str, int]]
    """For each symbol, the next state, or else `~n` to reduce by rule n. Parsing starts in 0."""


def grammar_text() -> str:
    module = Path(__file__).resolve()
    in_wheel = module.with_name("lo.lark")
    path = in_wheel if in_wheel.exists() else module.parents[2] / "grammar" / "lo.lark"
    return path.read_text(encoding="utf-8")


def tables_for(grammar: str, copy: Path = COPY) -> Tables:
    try:
        tables = Tables(**json.loads(copy.read_bytes()))
    except (OSError, ValueError, TypeError):
        return built_from(grammar)
    return tables if tables.checksum == zlib.crc32(grammar.encode()) else built_from(grammar)


def built_from(grammar: str) -> Tables:
    from lark import Lark

    lark = Lark(grammar, parser="lalr", lexer="basic", start="statement")
    rules = []
    for rule in lark.rules:
        lacking = [place for place, lacks in enumerate(rule.options.empty_indices) if lacks]
        name = str(rule.origin.name)
        rules.append((name, str(rule.alias or name), len(rule.expansion), lacking))
    # Lark's own numbering of the states differs from run to run.
    table: Any = lark.parse_interactive("").parser_state.parse_conf
    order, states = [table.start_state], []
    for state in order:
        actions = {}
        for symbol, (_, target) in sorted(table.states[state].items()):
            is_shift = isinstance(target, int)
            if is_shift and target not in order:
                order.append(target)
            actions[str(symbol)] = order.index(target) if is_shift else ~lark.rules.index(target)
        states.append(actions)
    terminals = {str(each.name): each.pattern.to_regexp() for each in lark.terminals}
    return Tables(zlib.crc32(grammar.encode()), terminals, rules, states)


if __name__ == "__main__":
    COPY.write_text(json.dumps(built_from(grammar_text())._asdict()) + "\n", encoding="utf-8")
