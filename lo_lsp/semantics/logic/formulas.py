"""The formulas of LO∀ as immutable values.

Terms are plain Python values, because hashing and comparing them is most of the engine's work:

    0, 1, 2, ...      a variable, numbered within its statement by first occurrence
    -1, -2, ...       a name made during a proof, the oldest first; never part of a program
    "locked"          a constant
    ("f", 0, "a")     a function symbol and its arguments

Two programs are equal when they differ only in variable names, labels and layout.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

Term: TypeAlias = int | str | tuple["Term", ...]
Atom: TypeAlias = tuple[Term, ...]
"""A predicate's name, then its arguments."""
Predicate: TypeAlias = tuple[str, int]
"""A name and an arity: `p/1` and `p/2` are different predicates."""
Multiset: TypeAlias = tuple[tuple[Atom, int], ...]
"""Distinct atoms, each with a count of one or more."""


def predicate_of(atom: Atom) -> Predicate:
    return atom[0], len(atom) - 1  # type: ignore[return-value]


def is_persistent(atom: Atom) -> bool:
    """A persistent predicate's name starts with its `?`. Such an atom always has the count 1."""
    return atom[0][:1] == "?"  # type: ignore[index]


def predicate_name(written: str, persistent: bool = False) -> str:
    """The name in an atom. A quoted name that has a `?` of its own is kept apart by a `'`."""
    if persistent:
        return "?" + written
    return "'" + written if written.lstrip("'").startswith("?") else written


def written_name(name: str) -> str:
    """The reverse of `predicate_name`, without the `?` of a persistent predicate."""
    return name[1:] if name.lstrip("'").startswith("?") else name


@dataclass(frozen=True, slots=True)
class Copies:
    """`atom^count`."""

    atom: Atom
    count: int = 1


@dataclass(frozen=True, slots=True)
class Par:
    """`A | B | ...`. With no parts it is `bot`."""

    parts: tuple[Goal, ...]


@dataclass(frozen=True, slots=True)
class With:
    """`A & B & ...`. With no parts it is `top`."""

    parts: tuple[Goal, ...]


@dataclass(frozen=True, slots=True)
class Forall:
    """`forall X, Y. G`. Each binder has a number that no other variable of the statement has."""

    variables: tuple[int, ...]
    body: Goal


@dataclass(frozen=True, slots=True)
class One:
    """`one`, which stands only as a whole body."""


Goal: TypeAlias = Copies | Par | With | Forall

BOT = Par(())
TOP = With(())
ONE = One()


class Comparison(NamedTuple):
    """`>` and `>=` stand here with their sides swapped."""

    left: Term
    relation: Literal["=", "!=", "<", "<="]
    right: Term


class Absence(NamedTuple):
    """`no (atom when comparisons)`."""

    atom: Atom
    comparisons: tuple[Comparison, ...] = ()


class Broadcast(NamedTuple):
    """`each atom o- body when comparisons`."""

    atom: Atom
    body: Multiset
    comparisons: tuple[Comparison, ...] = ()


@dataclass(frozen=True, slots=True)
class Clause:
    """`head o- body when comparisons, absences each broadcasts`.

    Its variables, bound ones included, are `range(variable_count)`. Those that belong to one `no`
    or `each` alone have the numbers after these, and no two parts share one.
    """

    head: Multiset
    body: Goal | One
    variable_count: int = 0
    kind: Literal["clause", "invariant", "reachable"] = "clause"
    """`reachable H` is `H o- top`. Like an invariant it is asked along paths, and ends no proof."""
    comparisons: tuple[Comparison, ...] = ()
    absences: tuple[Absence, ...] = ()
    broadcasts: tuple[Broadcast, ...] = ()

    @property
    def is_invariant(self) -> bool:
        return self.kind == "invariant"

    @property
    def has_conditions(self) -> bool:
        return bool(self.comparisons or self.absences or self.broadcasts)


@dataclass(frozen=True, slots=True)
class Query:
    """A `goal` or `prove` statement. All of its variables are bound."""

    goal: Goal
    kind: Literal["goal", "prove"] = "goal"
    variable_count: int = 0


@dataclass(frozen=True, slots=True)
class Program:
    clauses: tuple[Clause, ...]
    queries: tuple[Query, ...]
