"""Whether taking an atom out of a body stops a leak, or makes a process or a resource vanish."""

from __future__ import annotations

from collections import Counter, defaultdict

from lo_lsp.semantics.advice.shapes import sources
from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.logic.formulas import (
    Multiset,
    Predicate,
    Program,
    is_persistent,
    predicate_of,
)
from lo_lsp.semantics.logic.rules import broadcast_rules, rules_of
from lo_lsp.semantics.search.linear.cone import Cone


def conserves(program: Program, clause: int, predicate: Predicate, meter: Meter) -> bool:
    """Whether some weighted count that includes the predicate is kept by the rules.

    Sources, and rules that only add atoms or leave none, are let off, but for the one in question.
    """
    let_off, changes = sources(program), []
    for rule in rules_of(program):
        parts = [rule, *broadcast_rules(rule)]
        for before, after in [(part.head, branch) for part in parts for branch in part.branches]:
            change = _change(before, after)
            is_exchange = bool(after) and min(change.values(), default=0) < 0
            if rule.clause == clause or (is_exchange and rule.clause not in let_off):
                changes.append(change)
    columns: dict[Predicate, list[tuple[int, int]]] = defaultdict(list, {predicate: []})
    for row, change in enumerate(changes):
        for each, amount in change.items():
            columns[each] += [(2 * row, amount), (2 * row + 1, -amount)]
    return Cone(columns, 2 * len(changes), meter).gaining({predicate: 1}) is not None


def _change(before: Multiset, after: Multiset) -> dict[Predicate, int]:
    change: Counter[Predicate] = Counter()
    for sign, atoms in ((-1, before), (1, after)):
        for atom, count in atoms:
            change[predicate_of(atom)] += 0 if is_persistent(atom) else sign * count
    return {predicate: amount for predicate, amount in change.items() if amount}
