"""What the advice has to offer. It names clauses by index, and is safe to pickle."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from lo_lsp.semantics.evidence import Situation
from lo_lsp.semantics.logic.formulas import Absence, Broadcast, Comparison, Multiset
from lo_lsp.semantics.report import Fixpoint


class Strengthening(NamedTuple):
    """Proved invariants, and the size of the fixpoint without and with them.

    A size is None when there is no such fixpoint, or it did not close within the effort.
    """

    invariants: tuple[Situation, ...]
    facts_before: int | None = None
    facts_after: int | None = None
    settles: bool = False
    """Whether with them a check gave every verdict that was `unknown`."""


class Weakening(NamedTuple):
    """A proved head for a false invariant: its own, with more copies of one atom."""

    clause: int
    head: Multiset


class Fresh(NamedTuple):
    """Bind a variable of the body with a `forall` around all its occurrences."""

    variable: int


class Surplus(NamedTuple):
    """Remove one copy of the body's atom at `place`, counting the written atoms from 0."""

    place: int


Edit: TypeAlias = Fresh | Surplus | Comparison | Absence | Broadcast
"""A condition or an `each` is added after those that the clause has."""


class Repair(NamedTuple):
    """An edit to one rule, after which the properties in `mends` are out of reach."""

    clause: int
    edit: Edit
    mends: tuple[int, ...] = ()


class Advice(NamedTuple):
    """What is worked out after the verdict. All of it is proved, and any of it may be missing."""

    fixpoint: Fixpoint | None = None
    invariants: tuple[Strengthening, ...] = ()
    """Each is one sentence, and the best is first."""
    best_set: Strengthening | None = None
    """Several of them that together do better than any one."""
    weakenings: tuple[Weakening, ...] = ()
    repairs: tuple[Repair, ...] = ()
    dead_rules: tuple[int, ...] = ()
    """The designer's rules that can never fire from any `goal` or `prove`."""
