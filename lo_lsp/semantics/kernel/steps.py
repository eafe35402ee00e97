"""One step on a ground state, as the language defines it: the head, `when`, `each`, the body."""

from __future__ import annotations

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from lo_lsp.semantics.kernel.formulas import Bag, Rule, Values, bag, matcher, minus, put, put_all
from lo_lsp.semantics.logic.formulas import (
    Absence,
    Atom,
    Broadcast,
    Comparison,
    Term,
    is_persistent,
)


def position(value: Term) -> tuple[Any, ...]:
    """Where a ground term stands in the order of all values."""
    if isinstance(value, str):
        return (0, Decimal(value), value) if re.fullmatch("-?[0-9]+", value) else (1, value)
    if isinstance(value, tuple):
        return 2, value[0], len(value), [position(part) for part in value[1:]]
    return 3, -value


def are_true(comparisons: Iterable[Comparison], values: Values) -> bool:
    for left, relation, right in comparisons:
        low, high = position(put(left, values)), position(put(right, values))
        if not {"=": low == high, "!=": low != high, "<": low < high, "<=": low <= high}[relation]:
            return False
    return True


def fit(part: Absence | Broadcast, atom: Atom, values: Values) -> Values | None:
    """With values for its own variables, if the ground atom fits a `no` or an `each`."""
    found = matcher(part.atom, atom, values) if part.atom[0] == atom[0] else None
    return found if found is not None and are_true(part.comparisons, found) else None


def linear(atoms: Bag) -> Bag:
    return {atom: count for atom, count in atoms.items() if not is_persistent(atom)}


def joined(*parts: Bag) -> Bag:
    """The sum, in which a persistent fact stands once."""
    summed = bag(item for part in parts for item in part.items())
    return {atom: 1 if is_persistent(atom) else count for atom, count in summed.items()}


def results(rule: Rule, values: Values, state: Bag) -> list[Bag] | str:
    """The state of each branch after the step, or why it cannot be taken."""
    head = joined(put_all(rule.head, values))
    if minus(head, state):
        return "consumes atoms that the state does not hold"
    rest = minus(state, linear(head))
    if rule.exact and linear(rest):
        return "ends in `one` with atoms left over"
    blocked = (fit(no, atom, values) is not None for no in rule.absences for atom in rest)
    if not are_true(rule.comparisons, values) or any(blocked):
        return "breaks a `when`"
    if rule.broadcasts:
        rest = joined(*(_sent(rule, values, atom, count) for atom, count in rest.items()))
    return [joined(rest, put_all(branch, values)) for branch in rule.branches]


def _sent(rule: Rule, values: Values, atom: Atom, copies: int) -> Bag:
    for each in rule.broadcasts:
        if (found := fit(each, atom, values)) is not None:
            return put_all(bag((made, copies * count) for made, count in each.body), found)
    return {atom: copies}
