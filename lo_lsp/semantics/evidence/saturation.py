"""The evidence of Horn resolution. Data only: `docs/certificates.md` gives the translation."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from lo_lsp.semantics.logic.formulas import Atom, Predicate

OWN = "#"
"""Starts each symbol that the translation adds. A spec's symbol that starts so gets a second."""
TARGET: Atom = ("#target",)
NAME = "#name"
"""`#name 3 1(Values, Session)` is what clause 3 made for its variable 1 in one step."""
HELD = "#held"
"""`#held p(Arguments, Identity)` is one copy of a tracked atom."""

TAKEN = "#taken"
"""The condition `#taken(Thing, Taker)`. Nothing has two takers."""
DIFFER = "#differ"
"""The condition `#differ(X, Y)`."""
ENDS_WITH, ENDS_WITHOUT = "#ends with", "#ends without"
"""The conditions that some persistent fact of the last state fits a pattern, and that none does."""

MOST_COPIES = 3
"""How many copies of one atom, in a head or a body, are told apart."""


class HornClause(NamedTuple):
    conclusion: Atom
    hypotheses: tuple[Atom, ...] = ()
    conditions: tuple[Atom, ...] = ()
    selected: int | None = None
    """The hypothesis to resolve on. A clause with none is solved."""


@dataclass(frozen=True, slots=True)
class Saturation:
    """Clauses that cover the program and their own resolvents. No solved one concludes TARGET."""

    start: int
    targets: tuple[int, ...]
    clauses: tuple[HornClause, ...] = ()
    tracked: tuple[Predicate, ...] = ()
    """The predicates whose every copy has an identity, which only one step can consume."""
    tuples: tuple[Atom, ...] = ()
    """Patterns such as `p(f(X, Y))`, which stands for `p(X)` and `p(Y)`."""
    omitted: tuple[tuple[int, int], ...] = ()
    """Each a clause and a variable, whose value the names that the clause makes do not record."""
