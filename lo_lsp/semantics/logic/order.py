"""The one total order on values: integers, other constants, compound terms, and names by age."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from functools import lru_cache
from itertools import count
from typing import Any

from lo_lsp.semantics.logic.formulas import Comparison, Term
from lo_lsp.semantics.logic.terms import replace

NAME_GAP = 2**40
"""Names are made this far apart, so that there is room for others between them."""
LONGEST_COUNTED_INTEGER = 100

_INTEGER = re.compile(r"-?[0-9]+")


def new_names() -> Iterator[int]:
    """Each is younger than all before it."""
    return count(-NAME_GAP, -NAME_GAP)


@lru_cache(maxsize=1 << 14)
def rank(value: Term) -> tuple[Any, ...]:
    """A key that sorts ground terms."""
    if isinstance(value, int):
        return 3, -value
    if isinstance(value, tuple):
        return 2, value[0], len(value), *map(rank, value[1:])
    return (0, Decimal(value), value) if _INTEGER.fullmatch(value) else (1, value)


def is_true(comparison: Comparison, values: Mapping[int, Term]) -> bool:
    """`values` must make both sides ground."""
    left, relation, right = comparison
    left = values.get(left, left) if type(left) is int else replace(left, values)
    right = values.get(right, right) if type(right) is int else replace(right, values)
    if left == right:
        return relation in ("=", "<=")
    if relation in ("=", "!="):
        return relation == "!="
    return rank(left) < rank(right)


def all_true(comparisons: Iterable[Comparison], values: Mapping[int, Term]) -> bool:
    for comparison in comparisons:  # noqa: SIM110 - twice as fast as `all`, in the hottest loops.
        if not is_true(comparison, values):
            return False
    return True


def value_between(low: Term | None, high: Term) -> Term | None:
    """Some value below `high` and above `low`, if any. None does not mean that there is none."""
    return next(
        (
            value
            for value in _near(low, high)
            if rank(value) < rank(high) and (low is None or rank(low) < rank(value))
        ),
        None,
    )


def _near(low: Term | None, high: Term) -> Iterator[Term]:
    if isinstance(high, int):
        older = low if isinstance(low, int) else 0
        yield from [(older + high) // 2] if older > high else []
    for bound, step in ((low, 1), (high, -1)):
        if isinstance(bound, str) and _INTEGER.fullmatch(bound):
            if len(bound) <= LONGEST_COUNTED_INTEGER:
                yield str(int(bound) + step)
            yield re.sub("^-?", r"\g<0>0", bound)
    yield "0"
    if isinstance(low, str):
        yield from (low + "a", low + "0", low + "\0")
    if isinstance(low, tuple):
        yield (*low[:-1], -1)
        yield (*low, "0")
    if isinstance(high, tuple) and (last := value_between(None, high[-1])) is not None:
        yield (*high[:-1], last)
