"""The tree of one statement.

A node holds no text and no offsets, only the indexes of its `first` and `last` tokens. So all
statements with the same kinds of tokens share one tree, and moving a statement changes nothing.
`Statement.span_of` gives a node's place in the document.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

StatementKind: TypeAlias = Literal["clause", "invariant", "reachable", "goal", "prove"]


@dataclass(frozen=True, slots=True)
class Node:
    first: int
    last: int


@dataclass(frozen=True, slots=True)
class TermNode(Node):
    """Its first token is its name."""

    arguments: tuple[TermNode, ...]


@dataclass(frozen=True, slots=True)
class AtomNode(Node):
    term: TermNode

    @property
    def is_persistent(self) -> bool:
        """If so, the `?` is the first token."""
        return self.first != self.term.first

    @property
    def has_count(self) -> bool:
        """If so, the count is the last token."""
        return self.last != self.term.last


@dataclass(frozen=True, slots=True)
class Unit(Node):
    kind: Literal["top", "bot", "one"]


@dataclass(frozen=True, slots=True)
class Group(Node):
    """A formula in parentheses."""

    inner: Formula


@dataclass(frozen=True, slots=True)
class Chain(Node):
    """Two or more parts. The token after each part but the last is a connective."""

    parts: tuple[Formula, ...]
    kind: Literal["par", "with", "mixed"]


@dataclass(frozen=True, slots=True)
class Quantifier(Node):
    """`forall X, Y.`"""

    @property
    def binders(self) -> range:
        return range(self.first + 1, self.last, 2)


@dataclass(frozen=True, slots=True)
class Quantified(Node):
    quantifier: Quantifier
    body: Formula


Formula: TypeAlias = AtomNode | Unit | Group | Chain | Quantified


@dataclass(frozen=True, slots=True)
class ComparisonNode(Node):
    """The token after `left` is the relation."""

    left: TermNode
    right: TermNode


@dataclass(frozen=True, slots=True)
class AbsenceNode(Node):
    """`no atom`, or `no (atom when conditions)`."""

    atom: AtomNode
    conditions: tuple[Condition, ...] = ()


Condition: TypeAlias = ComparisonNode | AbsenceNode


@dataclass(frozen=True, slots=True)
class BroadcastNode(Node):
    """`each atom o- body when conditions`."""

    atom: AtomNode
    body: Formula
    conditions: tuple[Condition, ...]


@dataclass(frozen=True, slots=True)
class Tree:
    kind: StatementKind
    label: int | None
    quantifiers: tuple[Quantifier, ...]
    """Those that stand before the head, and bind for the whole clause."""
    head: Formula | None
    """None in a `goal` or `prove`. The token after it is the arrow, if there is one."""
    body: Formula
    """In a `reachable`, an unwritten `top` at the token after the head."""
    conditions: tuple[Condition, ...] = ()
    """The token before the first is `when`."""
    broadcasts: tuple[BroadcastNode, ...] = ()


def children(formula: Formula) -> tuple[Formula, ...]:
    match formula:
        case Chain():
            return formula.parts
        case Group():
            return (formula.inner,)
        case Quantified():
            return (formula.body,)
        case _:
            return ()


def walk(formula: Formula) -> Iterator[Formula]:
    """A formula and all that are inside it, in the order of the text."""
    pending = [formula]
    while pending:
        node = pending.pop()
        yield node
        pending.extend(reversed(children(node)))


def atoms_in(formula: Formula) -> list[AtomNode]:
    return [node for node in walk(formula) if isinstance(node, AtomNode)]


def ungrouped(formula: Formula) -> Formula:
    while isinstance(formula, Group):
        formula = formula.inner
    return formula
