"""The formulas of LO∀ as immutable values.

Terms are plain Python values, because hashing and comparing them is most of the engine's work:

    0, 1, 2, ...      a variable, numbered within its statement by first occurrence
    -1, -2, ...       a name made during a proof; never part of a program
    "locked"          a constant
    ("f", 0, "a")     a function symbol and its arguments

Two programs are equal when they differ only in variable names, labels and layout.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

Term: TypeAlias = int | str | tuple["Term", ...]
Atom: TypeAlias = tuple[Term, ...]
"""A predicate's name, then its arguments."""
Predicate: TypeAlias = tuple[str, int]
"""A name and an arity: `p/1` and `p/2` are different predicates."""
Multiset: TypeAlias = tuple[tuple[Atom, int], ...]
"""Distinct atoms, each with a count of one or more."""


def predicate_of(atom: Atom) -> Predicate:
    return atom[0], len(atom) - 1  # type: ignore[return-value]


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


@dataclass(frozen=True, slots=True)
class Clause:
    """`head o- body`. Its variables, bound ones included, are `range(variable_count)`."""

    head: Multiset
    body: Goal | One
    variable_count: int = 0
    is_invariant: bool = False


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
