"""Absent predicates and linear bounds, which rule out states for both kinds of closure.

Why they hold: the start keeps each, and so does every clause that can fire. A `when` only forbids
steps, and an `each` does no more than a clause of its own could.
"""

from __future__ import annotations

from collections.abc import Iterable

from lo_lsp.semantics.evidence import Bound
from lo_lsp.semantics.kernel.formulas import Bag, Rule, Tick, bag, minus, require
from lo_lsp.semantics.kernel.weights import Scale, check_bound
from lo_lsp.semantics.logic.formulas import Predicate, Term, is_persistent, predicate_of


class Invariants:
    def __init__(
        self,
        absent: Iterable[Predicate],
        bounds: tuple[Bound, ...],
        start: Bag,
        rules: list[Rule],
        tick: Tick,
    ) -> None:
        self._absent = set(absent)
        self._scales = [(Scale(bound.weights), bound.limit) for bound in bounds]
        require(not self._is_absent(start), "the start holds a predicate that is said to be absent")
        self.rules = [rule for rule in rules if not self._is_absent(rule.head)]
        """Those that can fire."""
        steps = self.rules + [
            Rule(rule.number, {each.atom: 1}, [bag(each.body)], 0, [], False)
            for rule in self.rules
            for each in rule.broadcasts
            if not self._is_absent({each.atom: 1})
        ]
        producers: dict[Term, list[int]] = {}
        for index, rule in enumerate(steps):
            for branch in rule.branches:
                if self._is_absent(branch):
                    require(False, f"clause {rule.number + 1} produces an absent predicate")
                for atom in minus(branch, rule.head) if bounds else ():
                    producers.setdefault(atom[0], []).append(index)
        for bound in bounds:
            patterns = [pattern for pattern, _ in bound.weights]
            require(not any(map(is_persistent, patterns)), "a bound counts a persistent fact")
            raising = {index for pattern in patterns for index in producers.get(pattern[0], ())}
            check_bound(bound, start, [steps[index] for index in sorted(raising)], tick)

    def rule_out(self, atoms: Bag) -> bool:
        """Whether no reachable state holds an instance of the atoms."""
        for index, (scale, limit) in enumerate(self._scales):
            if scale.heaviest(atoms) > limit:
                self._scales.insert(0, self._scales.pop(index))  # It is likely to serve again.
                return True
        return self._is_absent(atoms)

    def _is_absent(self, atoms: Bag) -> bool:
        return bool(self._absent) and not self._absent.isdisjoint(map(predicate_of, atoms))
