"""Atoms as bit sets, which rule out most unifications and matches before they are tried."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from lo_lsp.semantics.logic.formulas import Atom, Term

DEEPEST_PLACE = 6


class Shape(NamedTuple):
    size: int
    variables: int
    """Bit n for the variable n."""
    places: int
    """A bit for each path from the root that ends in a symbol."""
    symbols: int
    """A bit for each such path together with its symbol. An instance has them all."""


class _Place(NamedTuple):
    bit: int
    symbols: dict[object, tuple[int, list[_Place]]]


class Shapes(dict[Atom, Shape]):
    def __init__(self) -> None:
        self._root = _Place(1, {})
        self._places, self._symbols = 1, 0

    def __missing__(self, atom: Atom) -> Shape:
        size = variables = places = symbols = 0
        pending: list[tuple[Term, _Place | None, int]] = [(atom, self._root, 0)]
        while pending:
            term, place, depth = pending.pop()
            size += 1
            if isinstance(term, int):
                variables |= 1 << term
                continue
            below: list[_Place] = []
            if place is not None:
                key = term if isinstance(term, str) else (term[0], len(term))
                bit, below = place.symbols.get(key) or self._add(place, key, term, depth)
                places |= place.bit
                symbols |= bit
            if isinstance(term, tuple):
                for index in range(1, len(term)):
                    pending.append((term[index], below[index - 1] if below else None, depth + 1))
        self[atom] = shape = Shape(size, variables, places, symbols)
        return shape

    def variables_in(self, atoms: Iterable[Atom]) -> int:
        found = 0
        for atom in atoms:
            found |= self[atom].variables
        return found

    def symbols_in(self, atoms: Iterable[Atom]) -> int:
        found = 0
        for atom in atoms:
            found |= self[atom].symbols
        return found

    def _add(self, place: _Place, key: object, term: Term, depth: int) -> tuple[int, list[_Place]]:
        arity = len(term) - 1 if isinstance(term, tuple) and depth < DEEPEST_PLACE else 0
        below = [_Place(1 << self._places + index, {}) for index in range(arity)]
        place.symbols[key] = 1 << self._symbols, below
        self._places += arity
        self._symbols += 1
        return place.symbols[key]


def may_unify(one: Shape, other: Shape) -> bool:
    """Whether each place that both fill has the same symbol in both."""
    return (one.places & other.places).bit_count() == (one.symbols & other.symbols).bit_count()
