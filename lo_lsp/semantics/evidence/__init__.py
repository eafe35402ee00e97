"""What the search hands to the kernel, and what a certificate saves. Data only."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from lo_lsp.semantics.evidence.saturation import Saturation
from lo_lsp.semantics.logic.formulas import Absence, Atom, Comparison, Multiset, Predicate, Term

NAME = 0
"""In a pattern, as a whole argument: the name that a bound speaks of ("for every X")."""
ANY = 1
"""In a pattern, at any depth: matches every term."""

Weights: TypeAlias = tuple[tuple[Atom, int], ...]
"""Patterns with their weights. An atom weighs the sum of the patterns that it matches."""


@dataclass(frozen=True, slots=True)
class Step:
    """One use of the rule bc. `values` has a ground term for each of the clause's variables."""

    clause: int
    values: tuple[Term, ...] = ()
    branch: int | None = None
    """In a path to an invariant, the one branch of a `&` that is followed."""


@dataclass(frozen=True, slots=True)
class Proof:
    """A proof tree in pre-order: each step acts on the leftmost branch that is still open."""

    steps: tuple[Step, ...]
    values: tuple[Term, ...] = ()
    """The fresh names for the goal's own `forall`s."""
    branch: int | None = None
    """In a path to an invariant, the one branch of the goal that is followed."""


@dataclass(frozen=True, slots=True)
class Bound:
    """A linear invariant: for every name, no reachable state weighs more than `limit`."""

    weights: Weights
    limit: int


@dataclass(frozen=True, slots=True)
class Closure:
    """Every state that can reach a target is ruled out, and the start is not.

    A state is ruled out when it holds an instance of one of the `facts`, breaks one of the
    `bounds`, or holds one of the `absent` predicates, which nothing reachable produces.
    """

    start: int
    """Which branch of the goal."""
    targets: tuple[int, ...]
    """The properties and invariants, by clause index, that it shows out of reach."""
    facts: tuple[Multiset, ...] = ()
    bounds: tuple[Bound, ...] = ()
    absent: tuple[Predicate, ...] = ()


@dataclass(frozen=True, slots=True)
class Exhaustion:
    """The reachable states up to renaming, none of which fits a target.

    The `plentiful` predicates are left out of the states and taken to be always at hand.
    """

    start: int
    targets: tuple[int, ...]
    states: tuple[Multiset, ...]
    plentiful: tuple[Predicate, ...] = ()


@dataclass(frozen=True, slots=True)
class StateEquation:
    """Why no run ends in exactly the targets of `one`.

    With no `modulus`, no step raises the weighted sum, and the targets weigh more than the start.
    With one, no step changes the sum's remainder, and the targets have another than the start.
    Weights may be negative.
    """

    start: int
    targets: tuple[int, ...]
    weights: Weights
    modulus: int | None = None


class Situation(NamedTuple):
    """A fact with conditions: the states in which `atoms o- top when ...` could fire.

    A variable that its atoms lack belongs to the absence that it stands in.
    """

    atoms: Multiset
    comparisons: tuple[Comparison, ...] = ()
    absences: tuple[Absence, ...] = ()


class Domain(NamedTuple):
    """What can stand in one argument of a predicate: one of the constants, or else a numeral."""

    predicate: Predicate
    argument: int
    """From 1."""
    constants: tuple[str, ...] | None


class Numerals(NamedTuple):
    """`zero`, `successor(zero)` and so on."""

    zero: str
    successor: str


@dataclass(frozen=True, slots=True)
class ConditionalClosure:
    """A `Closure` whose facts carry conditions. A state that leaves a domain is ruled out too."""

    start: int
    targets: tuple[int, ...]
    facts: tuple[Situation, ...] = ()
    bounds: tuple[Bound, ...] = ()
    absent: tuple[Predicate, ...] = ()
    domains: tuple[Domain, ...] = ()
    numerals: Numerals | None = None
    followed: tuple[tuple[int, int], ...] = ()
    """Clauses with `&`, each with the one branch that is followed. Of any other, all are."""


@dataclass(frozen=True, slots=True)
class Unfolding:
    """No state has an atom but `atoms`, and `net` refutes the instances of the clauses on them.

    In `net`, `atoms[7]` is the predicate `7`, or `?7` if it is persistent.
    """

    start: int
    targets: tuple[int, ...]
    atoms: tuple[Atom, ...]
    net: Refutation


Refutation: TypeAlias = (
    Closure | Exhaustion | StateEquation | ConditionalClosure | Unfolding | Saturation
)
Evidence: TypeAlias = Proof | tuple[Refutation, ...]


@dataclass(frozen=True, slots=True)
class Claim:
    """A verdict with its evidence: a proof for provable, refutations for unprovable."""

    query: int
    target: int | None
    """A property or invariant by clause index, or None for the query's own verdict."""
    evidence: Evidence
