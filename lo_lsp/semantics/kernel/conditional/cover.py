"""Whether every reachable state of a case holds one of the facts, if need be case by case."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, islice, product

from lo_lsp.semantics.kernel.conditional.cases import (
    FALSE,
    Case,
    case_of,
    negated,
    put_part,
    put_tests,
    to_fit,
    truth,
)
from lo_lsp.semantics.kernel.conditional.domains import Domains, Ranges
from lo_lsp.semantics.kernel.conditional.order import satisfiable
from lo_lsp.semantics.kernel.formulas import Bag, Tick, embeddings, minus, put_all
from lo_lsp.semantics.kernel.invariants import Invariants
from lo_lsp.semantics.kernel.steps import ample, linear
from lo_lsp.semantics.logic.formulas import Absence, Atom, Comparison


class Cover:
    def __init__(
        self, facts: list[Case], domains: Domains, invariants: Invariants, tick: Tick
    ) -> None:
        self._facts = [(_marks(fact.atoms), fact) for fact in facts]
        self._domains = domains
        self._invariants = invariants
        self._tick = tick

    def rules_out(self, case: Case | None) -> bool:
        self._tick()
        if case is None or (ranges := self._domains.ranges(case.atoms)) is None:
            return True
        if not self._can_hold(case.tests, ranges) or self._invariants.rule_out(case.atoms):
            return True
        near = None
        for unsettled in self._near_facts(case, ranges):
            if not unsettled:
                return True
            if len(unsettled) == 1 and not near:
                near = self._can_hold([*case.tests, *unsettled], ranges) and unsettled[0]
        # Where that one comparison is true, the fact holds.
        ways = [negated(near)] if near else self._split(case, ranges)
        return ways is not None and all(
            self.rules_out(case_of(case.atoms, [*case.tests, test], case.absences)) for test in ways
        )

    def _split(self, case: Case, ranges: Ranges) -> list[Comparison] | None:
        """Comparisons of which one must hold in each of the case's states."""
        parts = (case.tests, *(no.comparisons for no in case.absences))
        sides = {side for tests in parts for left, _, right in tests for side in (left, right)}
        compared = {v: few for v, few in ranges.finite.items() if v in sides or len(few) == 1}
        for values in compared.values():
            crowd = [variable for variable in compared if compared[variable] == values]
            if len(crowd) > len(values) > 2:  # Some two of them are equal.
                pairs = (Comparison(one, "=", other) for one, other in combinations(crowd, 2))
                equal = next((p for p in pairs if self._can_hold([*case.tests, p], ranges)), None)
                return [equal, negated(equal)] if equal else []
        for no, atom in product(case.absences, linear(case.atoms)):
            for test in to_fit(no, atom) or ():
                if test.relation == "=" and self._is_open(case, test, ranges):
                    return [test, negated(test)]
        for left, how, right in case.tests:
            if how == "<=" and Comparison(left, "<", right) not in case.tests:
                return [Comparison(left, "<", right), Comparison(left, "=", right)]
        for variable, values in (compared or ranges.finite).items():
            return [Comparison(variable, "=", value) for value in values]
        return None

    def _near_facts(self, case: Case, ranges: Ranges) -> Iterator[list[Comparison]]:
        """For each way that a fact may hold in the case, the first two comparisons left open."""
        marks, supply = _marks(case.atoms), ample(case.atoms)
        for fact in [fact for needed, fact in self._facts if needed <= marks]:
            for values in embeddings(fact.atoms, supply, self._tick):
                tests = list(put_tests(fact.tests, values))
                for no in (put_part(no, values) for no in fact.absences):
                    others = minus(linear(case.atoms), put_all(fact.atoms, values))
                    tests += [
                        test for atom in others for test in self._miss(case, no, atom, ranges)
                    ]
                    tests += [] if self._lacks(case, no, ranges) else [FALSE]
                if False not in map(truth, tests):
                    unsure = (t for t in tests if not self._implies(case.tests, t, ranges))
                    yield list(islice(unsure, 2))

    def _miss(self, case: Case, no: Absence, atom: Atom, ranges: Ranges) -> list[Comparison]:
        """What keeps one of the case's own atoms from fitting."""
        tests = to_fit(no, atom)
        if tests is not None and not self._can_hold([*case.tests, *tests], ranges):
            return []
        unsure = (test for test in tests or () if not self._implies(case.tests, test, ranges))
        return [next(map(negated, unsure), FALSE)]

    def _lacks(self, case: Case, no: Absence, ranges: Ranges) -> bool:
        """Whether no atom fits in the rest of the case's states."""
        given = [*case.tests, *no.comparisons]
        return not self._can_hold(given, ranges) or any(
            tests is not None and all(self._implies(given, test, ranges) for test in tests)
            for tests in (to_fit(known, no.atom) for known in case.absences)
        )

    def _is_open(self, case: Case, test: Comparison, ranges: Ranges) -> bool:
        return all(self._can_hold([*case.tests, way], ranges) for way in (test, negated(test)))

    def _implies(self, tests: Sequence[Comparison], test: Comparison, ranges: Ranges) -> bool:
        if test in tests:
            return True
        return truth(test) or not self._can_hold([*tests, negated(test)], ranges)

    def _can_hold(self, tests: Sequence[Comparison], ranges: Ranges) -> bool:
        return not tests or satisfiable(frozenset(tests), ranges.counters, self._domains.numerals)


def _marks(atoms: Bag) -> set[object]:
    """The predicates, and their constants: what any atoms that hold an instance have too."""
    return {
        (atom[0], place, part)
        for atom in atoms
        for place, part in enumerate(atom)
        if isinstance(part, str)
    }
