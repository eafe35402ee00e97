"""The checks of one file: at most one job at a time, and the results of recent programs."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

from lo_lsp.ide.lints.environment import environment_clauses
from lo_lsp.semantics.advice.offers import Advice
from lo_lsp.semantics.budget import Budget, Progress
from lo_lsp.semantics.evidence import Closure, ConditionalClosure
from lo_lsp.semantics.logic.formulas import Program
from lo_lsp.semantics.report import GaveUp, Report
from lo_lsp.semantics.verdicts.claims import AcceptedClaims
from lo_lsp.server.workers.handle import Job
from lo_lsp.server.workers.messages import Done, News, Request
from lo_lsp.server.workers.pool import Pool
from lo_lsp.syntax.spec import Spec

PROGRAMS_REMEMBERED = 16
SECONDS_FOR_ADVICE = 10.0


@dataclass
class Result:
    report: Report
    budget: Budget
    environment: frozenset[int]
    """The clauses that the advice leaves alone. A comment marks them, so no program tells."""
    advice: Advice = field(default_factory=Advice)
    is_advised: bool = False
    is_lasting: bool = True
    """False if the check was stopped or its worker died: the next edit tries again."""


class Checks:
    """Results are keyed by the program, so one that comes late can never show on other text."""

    def __init__(
        self,
        pool: Pool,
        on_result: Callable[[], None],
        on_progress: Callable[[Progress | None], None],
    ) -> None:
        self.result: Result | None = None
        self._pool = pool
        self._on_result = on_result
        self._on_progress = on_progress
        self._program: Program | None = None
        self._environment: frozenset[int] = frozenset()
        self._job: Job | None = None
        self._results: dict[Program, Result] = {}

    @property
    def is_checking(self) -> bool:
        return self._job is not None and self._job.is_check

    def aim_at(self, spec: Spec | None) -> None:
        """The text now means this spec, or is broken. Work on any other is cancelled."""
        program = spec.program if spec else None
        self._environment = environment_clauses(spec) if spec else frozenset()
        if program != self._program:
            self._cancel()
            self._program = program
            self.result = self._results.pop(program, None) if program else None
            self._remember()
        elif self.result is not None and not self.result.is_lasting:
            self.result = None
        if self.result is not None and self.result.environment != self._environment:
            self._cancel()
            self.result = Result(self.result.report, self.result.budget, self._environment)
            self._remember()

    def proceed(self, budget: Budget) -> None:
        """Start what is still missing: the verdicts, and after them the advice."""
        if self._program is None or self._job is not None:
            return
        if self.result is None:
            self._submit(Request(self._program, budget))
        elif not self.result.is_advised:
            budget = replace(budget, seconds=SECONDS_FOR_ADVICE)
            report = _lightened(self.result.report)
            self._submit(Request(self._program, budget, report, self._environment))

    def forget_unknown(self) -> None:
        """So that a new budget, or a new try, applies to whatever gave up."""
        self._results = {p: r for p, r in self._results.items() if not _gave_up(r.report)}
        if self.result is None or _gave_up(self.result.report):
            self._cancel()
            self.result = None

    def stop(self, budget: Budget) -> None:
        if self._program is not None and self.result is None:
            self._cancel()
            self._give_up(Request(self._program, budget), GaveUp("time", "the check was stopped"))

    def _submit(self, request: Request) -> None:
        self._job = Job(request, partial(self._hear, request))
        self._pool.submit(self._job)

    def _cancel(self) -> None:
        if self._job is not None:
            self._pool.cancel(self._job)
            self._job = None
            self._on_progress(None)

    def _hear(self, request: Request, news: News) -> None:
        if isinstance(news, Progress):
            self._on_progress(news)
        elif isinstance(news, Report):
            self.result = Result(news, request.budget, self._environment)
            self._remember()
            self._on_result()
        elif isinstance(news, Advice) and self.result is not None:
            self.result.advice = news
            self._on_result()
        elif isinstance(news, GaveUp) and request.report is None:
            self._give_up(request, news)
        elif isinstance(news, Done):
            self._job = None
            self._on_progress(None)
            if request.report is None:
                self.proceed(request.budget)
            elif self.result is not None:
                self.result.is_advised = True
                self._on_result()

    def _give_up(self, request: Request, cause: GaveUp) -> None:
        report = AcceptedClaims(request.program).report(cause)
        self.result = Result(
            report, request.budget, self._environment, is_advised=True, is_lasting=False
        )
        self._on_result()

    def _remember(self) -> None:
        if self._program is not None and self.result is not None:
            self._results[self._program] = self.result
            if len(self._results) > PROGRAMS_REMEMBERED:
                del self._results[next(iter(self._results))]


def _gave_up(report: Report) -> bool:
    causes = [each.gave_up for each in report.outcomes]
    return any(causes) or any(each.gave_up for each in report.statuses.values())


def _lightened(report: Report) -> Report:
    """With only the refutations that advice reads. Others can list a whole state space."""
    outcomes = tuple(replace(outcome, refutations=()) for outcome in report.outcomes)
    statuses = {}
    for clause, status in report.statuses.items():
        kept = [
            each for each in status.refutations if isinstance(each, Closure | ConditionalClosure)
        ]
        statuses[clause] = replace(status, refutations=tuple(kept))
    return replace(report, outcomes=outcomes, statuses=statuses)
