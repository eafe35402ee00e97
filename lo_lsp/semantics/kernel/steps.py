"""One step on a ground state, as the language defines it: the head, `when`, `each`, the body."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from lo_lsp.semantics.kernel.formulas import Bag, Rule, Values, bag, matcher, put, put_all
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


def joined(atoms: Bag, more: Bag) -> Bag:
    """The sum, in which a persistent fact stands once."""
    return atoms | {a: 1 if is_persistent(a) else atoms.get(a, 0) + n for a, n in more.items()}


def ample(state: Bag) -> Bag:
    """For matching: any number of atoms may match one persistent fact."""
    return {atom: sys.maxsize if is_persistent(atom) else count for atom, count in state.items()}


def results(rule: Rule, values: Values, state: Bag) -> list[Bag] | str:
    """The state of each branch after the step, or why it cannot be taken."""
    rest = dict(state)
    for atom, count in put_all(rule.head, values).items():
        taken = 0 if is_persistent(atom) else count
        if rest.get(atom, -1) < taken:
            return "consumes atoms that the state does not hold"
        rest[atom] -= taken
        if not rest[atom]:
            del rest[atom]
    if rule.exact and linear(rest):
        return "ends in `one` with atoms left over"
    if rule.comparisons and not are_true(rule.comparisons, values):
        return "breaks a `when`"
    for no in rule.absences:
        if any(fit(no, atom, values) is not None for atom in rest):
            return "breaks a `when`"
    if rule.broadcasts:
        rest = bag(item for atom, n in rest.items() for item in sent(rule, values, atom, n).items())
    return [joined(rest, put_all(branch, values)) for branch in rule.branches]


def sent(rule: Rule, values: Values, atom: Atom, copies: int) -> Bag:
    for each in rule.broadcasts:
        if (found := fit(each, atom, values)) is not None:
            return put_all(bag((made, copies * count) for made, count in each.body), found)
    return {atom: copies}
