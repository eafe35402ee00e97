"""Ruling out a situation by the guesses that stand, case by case if need be."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import combinations

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence import Bound, Situation
from lo_lsp.semantics.logic.formulas import Comparison, predicate_of
from lo_lsp.semantics.search.conditional.domains import Domains
from lo_lsp.semantics.search.conditional.entailment import Case
from lo_lsp.semantics.search.conditional.ledger import Guess
from lo_lsp.semantics.search.conditional.situations import negation, simplified
from lo_lsp.semantics.search.conditional.sorts import Sorts
from lo_lsp.semantics.search.system import System

Reasons = list[Guess | Bound]
NewReason = Callable[[Case], Guess | Bound | None]


class Cover:
    def __init__(
        self, system: System, sorts: Sorts, guesses: dict[Guess, None], meter: Meter
    ) -> None:
        self._present = system.present
        self._domains = system.derived(Domains)
        self._untested = sorts.untested
        self._guesses = guesses
        self._meter = meter

    def case(self, situation: Situation) -> Case | None:
        """None if its predicates, its arguments or its comparisons show that it cannot arise."""
        self._meter.tick(4 + 2 * len(situation.atoms))
        ranges = self._domains.ranges(situation.atoms)
        if ranges is None or any(predicate_of(a) not in self._present for a, _ in situation.atoms):
            return None
        case = Case(situation, ranges, self._domains.numerals, self._meter)
        return case if case.order.can_hold else None

    def rule_out(self, situation: Situation, reasons: Reasons, new: NewReason) -> Case | None:
        """Add to `reasons`, and ask for a new one where none serves. Gives a case that is left."""
        if (case := self.case(situation)) is None:
            return None
        near: tuple[Guess, Comparison] | None = None
        self._meter.tick(len(self._guesses) // 40)
        for guess in [guess for guess in reversed(self._guesses) if guess.marks <= case.marks]:
            for lacking in case.shortfalls(guess.situation):
                if not lacking:
                    reasons.append(guess)
                    return None
                if near is None and len(lacking) == 1 and case.is_open(lacking[0]):
                    near = guess, lacking[0]
        if near is not None:
            reasons.append(near[0])
            return self._each_case(situation, [negation(near[1])], reasons, new)
        compared = _compared(case)
        if crowd := _crowd(compared):
            pairs = (Comparison(one, "=", other) for one, other in combinations(crowd, 2))
            equal = next(filter(case.allows, pairs), None)
            return equal and self._each_case(situation, [equal, negation(equal)], reasons, new)
        for variable, values in compared.items():
            if len(values & self._untested) < 2:  # Else the cases would be alike.
                return self._each_case(situation, _by_value(variable, values), reasons, new)
        # A guess about both ways of a `<=` at once is better than one about each.
        both: Reasons = []
        ways = _two_ways(case)
        if ways and not case.is_open(ways[0]):
            return self._each_case(situation, ways, reasons, new)
        if ways and self._each_case(situation, ways, both, _none) is None:
            reasons += both
            return None
        if (reason := new(case)) is None:
            ways = next((_by_value(*item) for item in compared.items() if new is not _none), [])
            return self._each_case(situation, ways, reasons, new) if ways else case
        if isinstance(reason, Guess) and not case.is_within(reason.situation):
            return self.rule_out(situation, reasons, new)
        reasons.append(reason)
        return None

    def _each_case(
        self, situation: Situation, tests: Iterable[Comparison], reasons: Reasons, new: NewReason
    ) -> Case | None:
        for test in tests:
            simple = simplified(situation._replace(comparisons=(*situation.comparisons, test)))
            if simple and (left := self.rule_out(simple[0], reasons, new)) is not None:
                return left
        return None


def _none(_: Case) -> None:
    return None


def _compared(case: Case) -> dict[int, frozenset[str]]:
    """The variables that have few values and are compared, or that have only one."""
    parts = (case.situation.comparisons, *(no.comparisons for no in case.situation.absences))
    sides = {side for part in parts for left, _, right in part for side in (left, right)}
    return {v: few for v, few in case.ranges.finite.items() if v in sides or len(few) == 1}


def _crowd(compared: dict[int, frozenset[str]]) -> list[int]:
    """More variables than there are values for them, as in two majorities. Two must be equal."""
    for values in compared.values():
        crowd = [variable for variable, own in compared.items() if own == values]
        if len(crowd) > len(values) > 2:
            return crowd
    return []


def _by_value(variable: int, values: frozenset[str]) -> list[Comparison]:
    return [Comparison(variable, "=", value) for value in sorted(values)]


def _two_ways(case: Case) -> list[Comparison]:
    for left, how, right in case.situation.comparisons:
        if how == "<=" and not case.order.imply(Comparison(left, "<", right)):
            return [Comparison(left, "<", right), Comparison(left, "=", right)]
    return []
