"""Ruling out a situation by the guesses that stand, case by case if need be."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence import Bound, Situation
from lo_lsp.semantics.logic.formulas import Comparison, predicate_of
from lo_lsp.semantics.search.conditional.domains import Domains
from lo_lsp.semantics.search.conditional.entailment import Case
from lo_lsp.semantics.search.conditional.ledger import Guess
from lo_lsp.semantics.search.conditional.situations import negation, simplified
from lo_lsp.semantics.search.system import System

Reasons = list[Guess | Bound]
NewReason = Callable[[Case], Guess | Bound | None]


class Cover:
    def __init__(self, system: System, guesses: dict[Guess, None], meter: Meter) -> None:
        self._present = system.present
        self._domains = system.derived(Domains)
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
        if values := _few_values(case):
            return self._each_case(situation, values, reasons, new)
        # A guess about both ways of a `<=` at once is better than one about each.
        both: Reasons = []
        ways = _two_ways(case)
        if ways and not case.is_open(ways[0]):
            return self._each_case(situation, ways, reasons, new)
        if ways and self._each_case(situation, ways, both, lambda _: None) is None:
            reasons += both
            return None
        if (reason := new(case)) is None:
            return case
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


def _few_values(case: Case) -> list[Comparison]:
    """The values of a variable that is compared, or that has only one."""
    parts = (case.situation.comparisons, *(no.comparisons for no in case.situation.absences))
    compared = {side for part in parts for left, _, right in part for side in (left, right)}
    for variable, values in case.ranges.finite.items():
        if variable in compared or len(values) == 1:
            return [Comparison(variable, "=", value) for value in sorted(values)]
    return []


def _two_ways(case: Case) -> list[Comparison]:
    for left, how, right in case.situation.comparisons:
        if how == "<=" and not case.order.imply(Comparison(left, "<", right)):
            return [Comparison(left, "<", right), Comparison(left, "=", right)]
    return []
