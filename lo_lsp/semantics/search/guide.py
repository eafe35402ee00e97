"""Pruning by linear invariants, and estimates of how far a fact is from the start."""

from __future__ import annotations

from functools import cached_property

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence import Bound
from lo_lsp.semantics.logic import Atom, Multiset
from lo_lsp.semantics.multisets import Counts
from lo_lsp.semantics.search.counting import Counting, Estimate, Infeasible
from lo_lsp.semantics.search.per_name import PerName, breaks
from lo_lsp.semantics.search.places import PatternPlaces, Places
from lo_lsp.semantics.search.state_equation import ExactCounting
from lo_lsp.semantics.search.system import System

NO_ESTIMATE = Estimate(0.0, {}, 0.0)


class Guide:
    """It keeps the invariants that it learns, so they prune later facts without the solver."""

    def __init__(self, system: System, as_net: bool, meter: Meter) -> None:
        self._system = system
        self._meter = meter
        atoms = [*system.atoms, *(atom for atom, _ in system.start)]
        self.places = Places() if as_net else PatternPlaces(atoms)
        self.per_name = None if as_net else PerName(system, self.places, meter)
        self._counted: list[Bound] = []
        self._weights_at: dict[Atom, list[tuple[int, int]]] = {}
        self._named: list[Bound] = []

    def known_bound(self, atoms: Multiset, demand: Counts) -> Bound | None:
        """An invariant learned earlier that the fact breaks. `demand` is its `places.least`."""
        if self._named and self.per_name is not None:
            for counts in self.per_name.demands(atoms):
                for bound in self._named:
                    if breaks(counts, bound):
                        return bound
        sums: dict[int, int] = {}
        for place, count in demand.items():
            for index, weight in self._weights_at.get(place, ()):
                sums[index] = sums.get(index, 0) + weight * count
                if sums[index] > self._counted[index].limit:
                    return self._counted[index]
        return None

    def assess(self, atoms: Multiset, demand: Counts) -> Estimate | Bound:
        """Ask the solver for a new invariant that the fact breaks, or else for its distance."""
        answer = self._covering.solve(demand, demand)
        if isinstance(answer, Infeasible):
            for place, weight in answer.weights.items():
                self._weights_at.setdefault(place, []).append((len(self._counted), weight))
            self._counted.append(Bound(tuple(answer.weights.items()), answer.at_start))
            return self._counted[-1]
        if self.per_name is not None:
            for counts in self.per_name.demands(atoms):
                if (bound := self.per_name.bound_against(counts)) is not None:
                    self._named.append(bound)
                    return bound
        return answer or NO_ESTIMATE

    def assess_exactly(self, atoms: Multiset) -> Estimate | None:
        """The distance to exactly these atoms, or None if the state equation has no solution."""
        answer = self._exact.solve(atoms)
        return None if isinstance(answer, Infeasible) else answer or NO_ESTIMATE

    @cached_property
    def _covering(self) -> Counting:
        rules, places = self._system.rules, self.places
        effects = (places.gain(rule.head, branch) for rule in rules for branch in rule.branches)
        return Counting(effects, places.least(self._system.start), False, self._meter)

    @cached_property
    def _exact(self) -> ExactCounting:
        return ExactCounting(self._system.start, self._system.rules, self.places, self._meter)
