"""Pruning by linear invariants, and estimates of how far a fact is from the start."""

from __future__ import annotations

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence import Bound
from lo_lsp.semantics.logic.formulas import Multiset
from lo_lsp.semantics.search.backward.spaces import Node
from lo_lsp.semantics.search.linear.counting import Counting, Estimate
from lo_lsp.semantics.search.linear.per_name import PerName
from lo_lsp.semantics.search.linear.places import PatternPlaces, Places
from lo_lsp.semantics.search.system import System


class Guide:
    def __init__(self, system: System, as_net: bool, meter: Meter) -> None:
        self._system = system
        self._meter = meter
        self._places = Places() if as_net else PatternPlaces(system.start, system.rules)
        self._per_name = None if as_net else PerName(system, self._places, meter)
        self._countings: dict[bool, Counting] = {}

    def known_bound(self, atoms: Multiset, exact: bool = False) -> Bound | None:
        """An invariant already found that the atoms break."""
        known = self._per_name and self._per_name.known_bound(atoms)
        return known or self._counting(exact).known_bound(atoms)

    def bound_against(self, atoms: Multiset) -> Bound | None:
        """An invariant that every state with these atoms breaks. The solver is asked last."""
        answer = self.known_bound(atoms) or self._counting(False).solve(atoms)
        if isinstance(answer, Bound):
            return answer
        return self._per_name.new_bound(atoms) if self._per_name else None

    def assess(self, node: Node) -> Estimate | Bound:
        """An invariant that the fact breaks, or else its distance."""
        if known := self.known_bound(node.atoms, node.found.exact):
            return known
        counting, per_name = self._counting(node.found.exact), self._per_name
        answer: Estimate | Bound | None = None
        if (later := _estimate_after(node)) is not None:
            answer = counting.inherited(later, node.rule, node.atoms)
        answer = answer or counting.solve(node.atoms)
        if per_name is None or isinstance(answer, Bound):
            return answer
        return per_name.new_bound(node.atoms) or answer

    def first_guess(self, node: Node) -> tuple[float, bool]:
        """A lower bound on a new fact's distance, and whether its step is in the LP's solution."""
        if (later := _estimate_after(node)) is None:
            return 0.0, True
        counting = self._counting(node.found.exact)
        return counting.by_duals(later, node.atoms), counting.uses(later, node.rule) > 0

    def _counting(self, exact: bool) -> Counting:
        system = self._system
        if exact not in self._countings:
            counting = Counting(system.start, system.rules, self._places, exact, self._meter)
            self._countings[exact] = counting
        return self._countings[exact]


def _estimate_after(node: Node) -> Estimate | None:
    return node.parents[0].estimate if len(node.parents) == 1 else None
