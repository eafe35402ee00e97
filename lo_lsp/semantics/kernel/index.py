"""A trie over predicate names, so that large certificates are checked in about linear time."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Generic, TypeVar

from lo_lsp.semantics.kernel.formulas import Bag
from lo_lsp.semantics.logic.formulas import Term

Item = TypeVar("Item")


class Index(Generic[Item]):
    def __init__(self, entries: Iterable[tuple[Bag, Item]]) -> None:
        self._children: list[dict[Term, int]] = [{}]
        self._items: list[list[Item]] = [[]]
        for atoms, item in entries:
            node = 0
            for name in sorted({atom[0] for atom in atoms}, key=str):
                node = self._children[node].setdefault(name, len(self._children))
                if node == len(self._children):
                    self._children.append({})
                    self._items.append([])
            self._items[node].append(item)

    def candidates(self, atoms: Bag) -> Iterator[Item]:
        """The items whose atoms use no predicate name that these atoms lack."""
        names, pending = {atom[0] for atom in atoms}, [0]
        while pending:
            node = pending.pop()
            yield from self._items[node]
            children = self._children[node]
            pending.extend([children[name] for name in children.keys() & names])
