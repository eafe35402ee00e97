"""The tree of one statement.

A node holds no text and no offsets, only the indexes of its `first` and `last` tokens. So all
statements with the same kinds of tokens share one tree, and moving a statement changes nothing.
`Statement.span_of` gives a node's place in the document.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias

StatementKind: TypeAlias = Literal["clause", "invariant", "reachable", "goal", "prove"]


class TermNode(NamedTuple):
    """Its first token is its name."""

    first: int
    last: int
    arguments: tuple[TermNode, ...]


class AtomNode(NamedTuple):
    first: int
    last: int
    term: TermNode

    @property
    def is_persistent(self) -> bool:
        """If so, the `?` is the first token."""
        return self.first != self.term.first

    @property
    def has_count(self) -> bool:
        """If so, the count is the last token."""
        return self.last != self.term.last


class Unit(NamedTuple):
    first: int
    last: int
    kind: Literal["top", "bot", "one"]


class Group(NamedTuple):
    """A formula in parentheses."""

    first: int
    last: int
    inner: Formula


class Chain(NamedTuple):
    """Two or more parts. The token after each part but the last is a connective."""

    first: int
    last: int
    parts: tuple[Formula, ...]
    kind: Literal["par", "with", "mixed"]


class Quantifier(NamedTuple):
    """`forall X, Y.`"""

    first: int
    last: int

    @property
    def binders(self) -> range:
        return range(self.first + 1, self.last, 2)


class Quantified(NamedTuple):
    first: int
    last: int
    quantifier: Quantifier
    body: Formula


Formula: TypeAlias = AtomNode | Unit | Group | Chain | Quantified


class ComparisonNode(NamedTuple):
    """The token after `left` is the relation."""

    first: int
    last: int
    left: TermNode
    right: TermNode


class AbsenceNode(NamedTuple):
    """`no atom`, or `no (atom when conditions)`."""

    first: int
    last: int
    atom: AtomNode
    conditions: tuple[Condition, ...] = ()


Condition: TypeAlias = ComparisonNode | AbsenceNode


class BroadcastNode(NamedTuple):
    """`each atom o- body when conditions`."""

    first: int
    last: int
    atom: AtomNode
    body: Formula
    conditions: tuple[Condition, ...]


Node: TypeAlias = Formula | Condition | TermNode | Quantifier | BroadcastNode


class Tree(NamedTuple):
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
