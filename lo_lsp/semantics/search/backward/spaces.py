"""The facts of a backward search and the step between them, in general and for nets."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from typing import Protocol

from lo_lsp.semantics.budget import Meter, OutOfBudget
from lo_lsp.semantics.fixpoint.predecessors import Agenda, Predecessor, predecessors
from lo_lsp.semantics.fixpoint.subsumption import Fact, SubsetIndex
from lo_lsp.semantics.logic.formulas import Atom, Multiset, Term
from lo_lsp.semantics.logic.multisets import includes
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.search.linear.counting import Estimate
from lo_lsp.semantics.search.system import System


class Node:
    """A fact, with the rule and the facts that it came from."""

    def __init__(self, found: Predecessor, rule: Rule, parents: tuple[Node, ...]) -> None:
        self.found = found
        self.atoms = found.atoms
        self.rule = rule
        self.parents = parents
        self.depth: int = 1 + sum([parent.depth for parent in parents])
        self.estimate: Estimate | None = None

    @cached_property
    def fact(self) -> Fact:
        return Fact(self.atoms, self.found.exact)


class Space(Protocol):
    @property
    def cut_short(self) -> OutOfBudget | None:
        """Set once a fact was too large to keep. Running out of facts then proves nothing."""

    def seed(self, target: Rule) -> Node: ...

    def expand(self, node: Node) -> Iterator[Node]:
        """Keep the node, and give its predecessors."""

    def entailing(self, node: Node) -> Iterator[Node]:
        """The kept nodes that entail this one."""

    def holds_at_start(self, node: Node) -> bool: ...

    def key(self, node: Node) -> Hashable: ...


class SymbolicSpace:
    def __init__(self, system: System, exact: bool, meter: Meter) -> None:
        self.cut_short: OutOfBudget | None = None
        self._meter = meter
        self._start = Fact(system.start, exact=True)
        self._agenda: Agenda[Node] = Agenda(system.rules, any_rule_may_help=exact)
        self._kept: SubsetIndex[Term, Node] = SubsetIndex()

    def seed(self, target: Rule) -> Node:
        return Node(next(predecessors(target, (), self._meter))[0], target, ())

    def expand(self, node: Node) -> Iterator[Node]:
        self._kept.add(node.fact.name_counts.items(), node)
        for rule, options in self._agenda.add(node.fact, node):
            self._meter.tick(5)
            try:
                for found, parents in predecessors(rule, options, self._meter):
                    self._meter.tick(8)
                    yield Node(found, rule, parents)
            except OutOfBudget as stop:
                self._meter.tick()  # Raises again unless it was this one fact that met a limit.
                if stop.gave_up.cause != "limit":
                    raise
                self.cut_short = stop

    def entailing(self, node: Node) -> Iterator[Node]:
        candidates = self._kept.within(node.fact.name_counts)
        return (kept for kept in candidates if kept.fact.entails(node.fact, self._meter))

    def holds_at_start(self, node: Node) -> bool:
        names = self._start.name_counts
        return all(atom[0] in names for atom, _ in node.atoms) and node.fact.entails(
            self._start, self._meter
        )

    def key(self, node: Node) -> Hashable:
        return node.atoms, node.found.exact


class NetSpace:
    """Without variables, unification is subtraction and entailment is inclusion."""

    def __init__(self, system: System, exact: bool, meter: Meter) -> None:
        self.cut_short: OutOfBudget | None = None
        self._meter = meter
        self._exact = exact
        self._rules = system.rules
        self._start = dict(system.start)
        self._kept: SubsetIndex[Atom, Node] = SubsetIndex()
        self._producers: dict[Atom | None, list[tuple[int, int]]] = {}
        for index, rule in enumerate(system.rules):
            head, (body,) = dict(rule.head), rule.branches
            if exact:  # All of the body must be there, so any one atom of it will do as a key.
                self._producers.setdefault(body[0][0] if body else None, []).append((index, 0))
                continue
            for atom, count in body:
                if count > head.get(atom, 0):
                    self._producers.setdefault(atom, []).append((index, head.get(atom, 0)))

    def seed(self, target: Rule) -> Node:
        return self._node(target.head, target, ())

    def expand(self, node: Node) -> Iterator[Node]:
        if not self._exact:
            self._kept.add(sorted(node.atoms, key=repr), node)
        counts = dict(node.atoms)
        for rule in self._helpful(node.atoms):
            self._meter.tick(2)
            if self._exact and not includes(counts, rule.branches[0]):
                continue
            before = counts.copy()
            for atom, count in rule.branches[0]:
                if (left := before.pop(atom, 0) - count) > 0:
                    before[atom] = left
            for atom, count in rule.head:
                before[atom] = before.get(atom, 0) + count
            yield self._node(tuple(before.items()), rule, (node,))

    def entailing(self, node: Node) -> Iterator[Node]:
        return self._kept.within(dict(node.atoms))

    def holds_at_start(self, node: Node) -> bool:
        return dict(node.atoms) == self._start if self._exact else includes(self._start, node.atoms)

    def key(self, node: Node) -> Hashable:
        return frozenset(node.atoms)

    def _helpful(self, atoms: Multiset) -> Sequence[Rule]:
        """The rules that give more of some atom than they need of it."""
        indexes = {
            index
            for atom, count in (*atoms, (None, 1))
            for index, needed in self._producers.get(atom, ())
            if needed < count
        }
        return [self._rules[index] for index in sorted(indexes)]

    def _node(self, atoms: Multiset, rule: Rule, parents: tuple[Node, ...]) -> Node:
        return Node(Predecessor(atoms, self._exact, {}, {}), rule, parents)
