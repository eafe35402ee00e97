"""What each search is asked, and what the searches of one race share."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeAlias

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence import Bound, Closure, ConditionalClosure, Refutation
from lo_lsp.semantics.logic.formulas import Multiset, Predicate
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.logic.step import Move
from lo_lsp.semantics.search.features import Feature, features_of
from lo_lsp.semantics.search.runs.pumping import Pumping
from lo_lsp.semantics.search.system import System

Answer: TypeAlias = list[Move] | tuple[Refutation, ...]
"""A proof, or why there is none."""


class Explored(list[Multiset]):
    """The states that a forward search has come to, the start first."""

    def __init__(self) -> None:
        self.forks: dict[int, list[list[int]]] = {}
        """For each state that was expanded and each of its moves, the state of each branch."""
        self.is_complete = True
        """Whether no move was left out."""


@dataclass(frozen=True)
class Question:
    """Whether the system's start can end in one of the targets."""

    number: int
    """Which branch of the goal the start is."""
    system: System
    targets: Sequence[Rule]
    names: Iterator[int]
    """Each is younger than all before it."""
    meter: Meter
    shortest: bool = True
    """Whether a little effort goes first to finding a shortest proof."""
    whole: Question | None = None
    """For a question with its plentiful atoms left out, the question with them."""
    explored: Explored = field(default_factory=Explored, init=False)

    @cached_property
    def live(self) -> list[Rule]:
        """The targets whose predicates can all be produced."""
        return [target for target in self.targets if self.system.may_reach(target)]

    @cached_property
    def features(self) -> Feature:
        return self.system.features | features_of((), self.live)

    @cached_property
    def scarce(self) -> Question:
        """The same without the plentiful predicates. Its runs need `completed`."""
        pumping = self._pumping
        if pumping is None:
            return self
        targets = [pumping.without_plentiful(target) for target in self.targets]
        return replace(self, system=pumping.system, targets=targets, whole=self)

    @property
    def clauses(self) -> tuple[int, ...]:
        return tuple(target.clause for target in self.targets)

    @property
    def absent(self) -> tuple[Predicate, ...]:
        return self.whole.absent if self.whole else self.system.absent(self.targets)

    @property
    def plentiful(self) -> tuple[Predicate, ...]:
        """The predicates that have been left out."""
        pumping = self.whole and self.whole._pumping
        return tuple(pumping.pumps) if pumping else ()

    def completed(self, moves: list[Move]) -> list[Move]:
        """The run, with steps that make the plentiful atoms that it needs."""
        pumping = self.whole and self.whole._pumping
        return pumping.restore(moves, self.names, self.meter) if pumping else moves

    @property
    def trivial_closure(self) -> Answer:
        """For when no target is live."""
        kind = ConditionalClosure if self.features & Feature.CONDITIONS else Closure
        return (kind(self.number, self.clauses, absent=self.absent),)

    def closure(self, facts: tuple[Multiset, ...], bounds: tuple[Bound, ...]) -> Answer:
        return (Closure(self.number, self.clauses, facts, bounds, self.absent),)

    @property
    def _pumping(self) -> Pumping | None:
        # Pumping leaves atoms behind, which `one`, `no` and `each` would see.
        if self.features & (Feature.ONE | Feature.CONDITIONS):
            return None
        pumping = self.system.derived(Pumping)
        return pumping if pumping.pumps else None
