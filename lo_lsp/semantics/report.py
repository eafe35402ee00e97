"""The engine's answers. They name clauses and queries by index, and are safe to pickle."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal, NamedTuple

from lo_lsp.semantics.evidence import Claim, Proof, Refutation
from lo_lsp.semantics.logic.formulas import Atom, Multiset


class Verdict(StrEnum):
    PROVABLE = "provable"
    UNPROVABLE = "unprovable"
    UNKNOWN = "unknown"


class Growth(NamedTuple):
    """What kept growing: a term inside an atom, or a chain of atoms linked by names."""

    kind: Literal["term", "chain"]
    clause: int
    """The rule that makes it grow."""
    atoms: Multiset
    """A short example, with names: the one atom that has the term, or three links."""


class Lead(NamedTuple):
    """What a search learned before it gave up. The kernel has not checked it."""

    safe_steps: int | None = None
    """No run of up to so many steps comes to a target that is still open."""
    growth: Growth | None = None


class GaveUp(NamedTuple):
    """Why there is no answer. More time helps only when the cause is `time`."""

    cause: Literal["time", "memory", "limit", "fault"]
    message: str
    """A clause in lower case, such as "the time budget of 10 s ran out"."""
    lead: Lead = Lead()


@dataclass(frozen=True, slots=True)
class Outcome:
    """A query's verdict, with the one of the other fields that belongs to it."""

    verdict: Verdict
    proof: Proof | None = None
    refutations: tuple[Refutation, ...] = ()
    gave_up: GaveUp | None = None


class Reach(StrEnum):
    REACHABLE = "reachable"
    UNREACHABLE = "unreachable"
    UNKNOWN = "unknown"
    UNMARKED = "unmarked"
    """With `&` a property has no status of its own, and no goal's proof ends in this one."""
    UNCHECKED = "unchecked"
    """The program has no `goal` to start from."""


@dataclass(frozen=True, slots=True)
class Status:
    """Whether a property or an invariant is reachable from the `goal`s."""

    reach: Reach
    query: int | None = None
    """The goal that `proof` starts from."""
    proof: Proof | None = None
    refutations: tuple[Refutation, ...] = ()
    gave_up: GaveUp | None = None


class Termination(NamedTuple):
    """Whether the fixpoint is sure to be finite.

    `folded` is monadic once the arguments with finitely many constant values are folded into
    their predicates. The last four kinds have no guarantee, and name the clause to blame:
    `polyadic` and `functions` with an atom of it, `exact` for a clause that ends in `one`, and
    `conditions` for one with `?`, `when` or `each`.
    """

    kind: Literal[
        "propositional", "monadic", "folded", "polyadic", "functions", "exact", "conditions"
    ]
    clause: int | None = None
    atom: Atom | None = None


@dataclass(frozen=True, slots=True)
class Report:
    outcomes: tuple[Outcome, ...]
    """One for each query, in order."""
    statuses: Mapping[int, Status]
    """One for each property and invariant, by clause index."""
    termination: Termination
    claims: tuple[Claim, ...] = ()
    """All that the kernel accepted: the contents of a certificate."""


class Derived(NamedTuple):
    """A fact that `clause` gave at `level`, from one earlier fact for each branch of its body."""

    atoms: Multiset
    level: int
    clause: int
    parents: tuple[int, ...]
    """Indexes into `Fixpoint.history`."""


class Fixpoint(NamedTuple):
    history: tuple[Derived, ...]
    """The basis, and the since subsumed facts that it was derived from."""
    basis: tuple[int, ...]
    """The minimal basis, as indexes into `history`, by level."""
    steps: int
    gave_up: GaveUp | None = None

    @property
    def complete(self) -> bool:
        return self.gave_up is None

    @property
    def facts(self) -> tuple[Derived, ...]:
        return tuple(self.history[index] for index in self.basis)
