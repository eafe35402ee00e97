"""Ruling out a situation by the guesses that stand, case by case if need be."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence import Bound, Situation
from lo_lsp.semantics.logic.formulas import Comparison, predicate_of
from lo_lsp.semantics.search.conditional import splits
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
        self._domains = system.derived(Domains, meter)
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

    def rule_out(
        self, situation: Situation, reasons: Reasons, new: NewReason | None
    ) -> Case | None:
        """Add to `reasons`, and ask for a new one where none serves. Gives a case that is left."""
        if (case := self.case(situation)) is None:
            return None
        if (nearest := self._nearest(case)) is not None:
            guess, lacking = nearest
            reasons.append(guess)
            return self._each_case(situation, map(negation, lacking), reasons, new)
        if (ways := splits.before_guessing(case, self._untested)) is not None:
            return self._each_case(situation, ways, reasons, new)
        # A guess about both ways of a `<=` at once is better than one about each.
        both: Reasons = []
        if (ways := splits.less_or_equal(case)) and not self._each_case(
            situation, ways, both, None
        ):
            reasons += both
            return None
        if (reason := new and new(case)) is None:
            ways = splits.by_value(case) if new else None
            return self._each_case(situation, ways, reasons, new) if ways else case
        if isinstance(reason, Guess) and not case.is_within(reason.situation):
            return self.rule_out(situation, reasons, new)
        reasons.append(reason)
        return None

    def _nearest(self, case: Case) -> tuple[Guess, list[Comparison]] | None:
        """A guess that holds in the case, or else one that does but for one comparison."""
        near = None
        self._meter.tick(len(self._guesses) // 40)
        for guess in [guess for guess in reversed(self._guesses) if guess.marks <= case.marks]:
            for lacking in case.shortfalls(guess.situation):
                if not lacking:
                    return guess, lacking
                if near is None and len(lacking) == 1 and case.is_open(lacking[0]):
                    near = guess, lacking
        return near

    def _each_case(
        self,
        situation: Situation,
        tests: Iterable[Comparison],
        reasons: Reasons,
        new: NewReason | None,
    ) -> Case | None:
        for test in tests:
            simple = simplified(situation._replace(comparisons=(*situation.comparisons, test)))
            if simple and (left := self.rule_out(simple[0], reasons, new)) is not None:
                return left
        return None
