"""The tests that a proposed repair must pass, from the cheapest to a check by the kernel."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property, partial

from lo_lsp.semantics.advice.offers import Fresh, Repair, Surplus
from lo_lsp.semantics.advice.reachability import ALL_QUERIES, GOALS, Reachability
from lo_lsp.semantics.advice.repairs.conservation import conserves
from lo_lsp.semantics.advice.repairs.editing import repaired
from lo_lsp.semantics.advice.runs import Run, attacks_in, runs_in
from lo_lsp.semantics.advice.shapes import sources
from lo_lsp.semantics.advice.situations import enabling
from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.logic.formulas import ONE, Program, predicate_of
from lo_lsp.semantics.logic.rules import branch_count, is_target, written_atoms
from lo_lsp.semantics.report import Reach, Report, Verdict
from lo_lsp.semantics.verdicts.program import check

SCREENING_EFFORT = 15_000
RECHECK_EFFORT = 400_000


class Trials:
    def __init__(
        self,
        program: Program,
        report: Report,
        attacks: Mapping[int, Run],
        effort: int,
        meter: Meter,
    ) -> None:
        self._program = program
        self._report = report
        self._meter = meter
        self._last_tick = meter.ticks + effort
        self._attacks = {index: [run] for index, run in attacks.items()}
        """By property. A run that defeats one proposal tends to defeat the next."""
        goals = [*(clause.body for clause in program.clauses), *(q.goal for q in program.queries)]
        self._is_linear = all(branch_count(goal) < 2 for goal in goals)

    @property
    def effort_left(self) -> int:
        return self._last_tick - self._meter.ticks

    def checked(self, proposal: Repair, aims: tuple[int, ...]) -> Repair | None:
        """The repair, if it puts these properties out of reach and costs the spec nothing."""
        return self._meter.attempt(self.effort_left, partial(self._checked, proposal, aims))

    def _checked(self, proposal: Repair, aims: tuple[int, ...]) -> Repair | None:
        edited, meter = repaired(self._program, proposal), self._meter
        attacks = [run for index in aims for run in reversed(self._attacks[index])]
        is_fresh = isinstance(proposal.edit, Fresh)
        if not is_fresh and any(run.survives(edited, meter) for run in attacks):
            return None
        kept = [] if is_fresh else [run for run in self._runs if run.survives(edited, meter)]
        after = Reachability(edited, ALL_QUERIES, meter, kept)
        pairs = zip(self._before.systems, after.systems, strict=True)
        if any(old.present - new.present for old, new in pairs) or self._loses(proposal, edited):
            return None
        if self._is_attacked(edited, aims) or not self._keeps_rules(after, proposal.clause):
            return None
        if self._stifles(after):
            return None
        recheck = meter.attempt(RECHECK_EFFORT, partial(check, edited, meter))
        if recheck is None:
            return None
        for index, run in attacks_in(edited, recheck).items():
            self._attacks.get(index, []).append(run)
        mends = self._mended(recheck)
        if set(aims) <= set(mends) and self._keeps_results(recheck):
            return proposal._replace(mends=mends)
        return None

    def _loses(self, proposal: Repair, edited: Program) -> bool:
        index = proposal.clause
        if not isinstance(proposal.edit, Surplus) or index in sources(self._program):
            return False
        copies = list(written_atoms(self._program.clauses[index].body))[proposal.edit.place]
        return not conserves(edited, index, predicate_of(copies.atom), self._meter)

    def _is_attacked(self, edited: Program, aims: tuple[int, ...]) -> bool:
        """By a short search. With `&`, one path to a property is not yet a proof."""
        if not self._is_linear or any(edited.clauses[index].body == ONE for index in aims):
            return False
        search = partial(Reachability(edited, GOALS, self._meter).run_to, aims)
        if run := self._meter.attempt(SCREENING_EFFORT, search):
            self._attacks[run.proof.steps[-1].clause].append(run)
        return run is not None

    def _keeps_rules(self, after: Reachability, edited: int) -> bool:
        """Whether every rule that could fire still can."""
        rules = [n for n, clause in enumerate(self._program.clauses) if not is_target(clause)]
        return all(after.can_fire(n) or not self._before.can_fire(n) for n in [edited, *rules])

    def _stifles(self, after: Reachability) -> bool:
        """Whether a `reachable` is quickly seen to fail."""
        return any(
            after.reaches(enabling(self._program.clauses[index])) is False
            for index, status in self._report.statuses.items()
            if status.reach is Reach.REACHABLE and self._program.clauses[index].kind == "reachable"
        )

    def _mended(self, recheck: Report) -> tuple[int, ...]:
        queries = zip(self._program.queries, recheck.outcomes, strict=True)
        all_safe = all(o.verdict is Verdict.UNPROVABLE for q, o in queries if q.kind == "goal")
        reach = {index: recheck.statuses[index].reach for index in self._attacks}
        return tuple([index for index in reach if all_safe or reach[index] is Reach.UNREACHABLE])

    def _keeps_results(self, recheck: Report) -> bool:
        """Whether every check that passed or was open passes now."""
        program, report = self._program, self._report
        for query, old, new in zip(program.queries, report.outcomes, recheck.outcomes, strict=True):
            passing = Verdict.PROVABLE if query.kind == "prove" else Verdict.UNPROVABLE
            if new.verdict is not passing and old.verdict in (passing, Verdict.UNKNOWN):
                return False
        for index, status in report.statuses.items():
            is_wanted = program.clauses[index].kind == "reachable"
            good = Reach.REACHABLE if is_wanted else Reach.UNREACHABLE
            if recheck.statuses[index].reach is not good and status.reach in (good, Reach.UNKNOWN):
                return False
        return True

    @cached_property
    def _runs(self) -> list[Run]:
        return runs_in(self._report)

    @cached_property
    def _before(self) -> Reachability:
        return Reachability(self._program, ALL_QUERIES, self._meter, self._runs)
