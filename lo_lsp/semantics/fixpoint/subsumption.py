"""Entailment between facts, and an index that finds the facts that entail a given one."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping
from functools import cached_property
from typing import Generic, TypeVar

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.logic.formulas import Atom, Multiset, Term
from lo_lsp.semantics.logic.multisets import variable_uses
from lo_lsp.semantics.logic.terms import Substitution, match, variables_of

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")


def name_counts(atoms: Multiset) -> dict[Term, int]:
    """How many atoms there are of each predicate name."""
    counts: dict[Term, int] = {}
    for atom, count in atoms:
        counts[atom[0]] = counts.get(atom[0], 0) + count
    return counts


class Fact:
    """The states that hold an instance of `atoms`, or with `exact` those that are one."""

    def __init__(self, atoms: Multiset, exact: bool = False) -> None:
        self.atoms = atoms
        self.exact = exact
        self.by_name: dict[Term, list[Atom]] = {}
        self.name_counts = name_counts(atoms)
        for atom, _ in atoms:
            self.by_name.setdefault(atom[0], []).append(atom)

    def instances_in(self, other: Fact, meter: Meter) -> Iterator[Substitution]:
        """The substitutions under which these atoms are among the other's, which stay fixed."""
        ground, wanted = self._plan
        left = dict(other.atoms)
        for atom, count in ground:
            left[atom] = left.get(atom, 0) - count
            if left[atom] < 0:
                return
        if not wanted:
            yield {}
            return

        def choices(depth: int, values: Substitution) -> Iterator[Substitution]:
            atom, count = wanted[depth]
            for candidate in other.by_name.get(atom[0], ()):
                if left[candidate] >= count and (found := match(atom, candidate, values)):
                    left[candidate] -= count
                    yield found
                    left[candidate] += count

        stack = [choices(0, {})]
        while stack:
            values = next(stack[-1], None)
            if values is None:
                stack.pop()
                meter.tick()
            elif len(stack) == len(wanted):
                yield values
            else:
                stack.append(choices(len(stack), values))

    def entails(self, other: Fact, meter: Meter) -> bool:
        """Whether every state of the other fact is one of this fact's."""
        if self.exact and not (other.exact and self.name_counts == other.name_counts):
            return False
        return next(self.instances_in(other, meter), None) is not None

    @cached_property
    def _plan(self) -> tuple[list[tuple[Atom, int]], list[tuple[Atom, int]]]:
        """The ground atoms, and the others with those that share a variable next to each other."""
        variables = {atom: variables_of([atom]) for atom, _ in self.atoms}
        uses = variable_uses(self.atoms)
        wanted = [item for item in self.atoms if variables[item[0]]]
        wanted.sort(key=lambda item: min((-uses[v], v) for v in variables[item[0]]))
        return [item for item in self.atoms if not variables[item[0]]], wanted


class SubsetIndex(Generic[Key, Value]):
    """A trie of multisets, which finds those that a given multiset includes."""

    __slots__ = ("_children", "_values")

    def __init__(self) -> None:
        self._children: dict[Key, dict[int, SubsetIndex[Key, Value]]] = {}
        self._values: list[Value] = []

    def add(self, counts: Iterable[tuple[Key, int]], value: Value) -> None:
        """Any order of keys is right, and a steady one keeps the trie small."""
        node = self
        for key, count in counts:
            by_count = node._children.setdefault(key, {})
            if count not in by_count:
                by_count[count] = SubsetIndex()
            node = by_count[count]
        node._values.append(value)

    def within(self, counts: Mapping[Key, int]) -> Iterator[Value]:
        pending, keys = [self], counts.keys()
        while pending:
            node = pending.pop()
            yield from node._values
            children = node._children
            for key in keys if len(keys) < len(children) else children:
                if key in children and key in counts:
                    available = counts[key]
                    for count, child in children[key].items():
                        if count <= available:
                            pending.append(child)


class FactSet:
    def __init__(self, meter: Meter, facts: Iterable[Fact] = ()) -> None:
        self._meter = meter
        self._index: SubsetIndex[Term, Fact] = SubsetIndex()
        for fact in facts:
            self.add(fact)

    def add(self, fact: Fact) -> None:
        self._index.add(fact.name_counts.items(), fact)

    def entails(self, fact: Fact) -> bool:
        """Whether some other fact of the set entails this one."""
        return any(
            known is not fact and known.entails(fact, self._meter)
            for known in self._index.within(fact.name_counts)
        )
