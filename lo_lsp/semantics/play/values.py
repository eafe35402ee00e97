"""The values to offer for a variable that the head does not fix."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import islice, product

from lo_lsp.semantics.logic.enabled import with_gaps_filled
from lo_lsp.semantics.logic.formulas import Multiset, Term
from lo_lsp.semantics.logic.terms import Substitution, is_ground, is_variable
from lo_lsp.semantics.play.sorts import Place, Sorts

MOST_OF_ONE_SHAPE = 4


class Values:
    """Those of the variable's sort in the state, the step and the spec, and a new name.

    Where `<` looks at the sort, also one in each gap. Where the spec takes a term of the sort
    apart, also a few of that shape.
    """

    def __init__(self, sorts: Sorts, state: Multiset) -> None:
        self._sorts = sorts
        self._state = state

    def offered(
        self, clause: int, variable: int, known: Substitution, names: Iterator[int]
    ) -> list[Term]:
        sorts = self._sorts
        sort = sorts.of((clause, variable))
        values = self._at_hand(sort)
        values += [value for other, value in known.items() if sorts.of((clause, other)) == sort]
        for pattern in sorts.written.get(sort, ()):
            values += islice(self._shaped(pattern, sort, names), MOST_OF_ONE_SHAPE)
        if sort in sorts.ordered:
            return list(with_gaps_filled(values, names))
        return [*dict.fromkeys(values), next(names)]

    def _at_hand(self, sort: Place) -> list[Term]:
        written = filter(is_ground, self._sorts.written.get(sort, ()))
        return list(dict.fromkeys([*self._held.get(sort, ()), *written]))

    def _shaped(self, pattern: Term, place: Place, names: Iterator[int]) -> Iterator[Term]:
        if is_variable(pattern):
            yield from self._at_hand(self._sorts.of(place)) or [next(names)]
        elif isinstance(pattern, tuple):
            parts = (
                islice(
                    self._shaped(part, (pattern[0], len(pattern) - 1, n), names), MOST_OF_ONE_SHAPE
                )
                for n, part in enumerate(pattern[1:], 1)
            )
            yield from product(pattern[:1], *parts)
        else:
            yield pattern

    @cached_property
    def _held(self) -> dict[Place, list[Term]]:
        return self._sorts.values_in(self._state)
