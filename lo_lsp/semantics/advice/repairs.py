"""Small edits to the clauses on a trace that make its property unreachable, and break nothing."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import count, islice

from lo_lsp.semantics.advice.reachability import Reachability
from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.logic.formulas import BOT, Clause, Copies, Forall, Goal, One, Program
from lo_lsp.semantics.logic.rules import bound_variables, is_target, written_atoms
from lo_lsp.semantics.logic.terms import variables_of
from lo_lsp.semantics.report import Reach, Repair, Report, Verdict
from lo_lsp.semantics.verdicts.program import check

MOST_REPAIRS = 3
RECHECK_EFFORT = 40_000


def repairs(
    program: Program,
    report: Report,
    before: Reachability,
    effort: int,
    meter: Meter,
    environment: frozenset[int],
) -> Iterator[Repair]:
    steps_left: dict[int, int] = {}
    for index, status in report.statuses.items():
        if status.proof is not None and not program.clauses[index].is_invariant:
            for distance, step in enumerate(reversed(status.proof.steps)):
                steps_left.setdefault(step.clause, distance)
    rules = [index for index in sorted(steps_left) if not is_target(program.clauses[index])]
    edits = [
        edit
        for index in rules
        if index not in environment
        for edit in _edits(index, program.clauses[index])
    ]
    # A missing `forall` is the likeliest slip, and after it one shortly before the unsafe state.
    edits.sort(key=lambda edit: -1 if edit.kind == "fresh" else steps_left[edit.clause])
    last_tick = meter.ticks + effort
    tried = (
        meter.attempt(
            min(RECHECK_EFFORT, last_tick - meter.ticks),
            partial(_tried, edit, program, report, before, meter),
        )
        for edit in edits
        if meter.ticks < last_tick
    )
    return islice(filter(None, tried), MOST_REPAIRS)


def repaired(program: Program, repair: Repair) -> Program:
    clause = program.clauses[repair.clause]
    assert not isinstance(clause.body, One)
    if repair.kind == "fresh":
        body: Goal = Forall((repair.place,), clause.body)
    else:
        body = _without_copy(clause.body, repair.place, count())
    clauses = list(program.clauses)
    clauses[repair.clause] = replace(clause, body=body)
    return Program(tuple(clauses), program.queries)


def _edits(index: int, clause: Clause) -> Iterator[Repair]:
    assert not isinstance(clause.body, One)
    written, head = list(written_atoms(clause.body)), dict(clause.head)
    taken = {*variables_of(head), *bound_variables(clause.body)}
    for variable in variables_of(copies.atom for copies in written):
        if variable not in taken:
            yield Repair("fresh", index, variable, ())
    last_places = {copies.atom: place for place, copies in enumerate(written)}
    for atom, place in last_places.items():
        yield Repair("consume" if atom in head else "drop", index, place, ())


def _without_copy(goal: Goal, place: int, places: Iterator[int]) -> Goal:
    if isinstance(goal, Copies):
        if next(places) != place:
            return goal
        return Copies(goal.atom, goal.count - 1) if goal.count > 1 else BOT
    if isinstance(goal, Forall):
        return Forall(goal.variables, _without_copy(goal.body, place, places))
    return type(goal)(tuple([_without_copy(part, place, places) for part in goal.parts]))


def _tried(
    edit: Repair, program: Program, report: Report, before: Reachability, meter: Meter
) -> Repair | None:
    edited = repaired(program, edit)
    after = Reachability(edited, ("goal", "prove"), meter)
    # An edit after which some predicate is never produced is safe for a poor reason.
    if any(
        old.present - new.present for old, new in zip(before.systems, after.systems, strict=True)
    ):
        return None
    recheck = check(edited, meter)
    mends = _mended(program, report, recheck)
    if not mends or not _keeps_verdicts(program, report, recheck):
        return None
    rules = (n for n, clause in enumerate(program.clauses) if not is_target(clause))
    if all(after.can_fire(index) or before.can_fire(index) is False for index in rules):
        return replace(edit, mends=mends)
    return None


def _mended(program: Program, report: Report, recheck: Report) -> tuple[int, ...]:
    goals = (o for q, o in zip(program.queries, recheck.outcomes, strict=True) if q.kind == "goal")
    all_safe = all(outcome.verdict is Verdict.UNPROVABLE for outcome in goals)
    return tuple(
        index
        for index, status in report.statuses.items()
        if status.reach is Reach.REACHABLE and not program.clauses[index].is_invariant
        if all_safe or recheck.statuses[index].reach is Reach.UNREACHABLE
    )


def _keeps_verdicts(program: Program, report: Report, recheck: Report) -> bool:
    """Whether every check that passed or was open passes now."""
    for query, old, new in zip(program.queries, report.outcomes, recheck.outcomes, strict=True):
        passing = Verdict.PROVABLE if query.kind == "prove" else Verdict.UNPROVABLE
        if new.verdict is not passing and old.verdict in (passing, Verdict.UNKNOWN):
            return False
    return all(
        recheck.statuses[index].reach is Reach.UNREACHABLE
        for index, status in report.statuses.items()
        if status.reach is Reach.UNREACHABLE
    )
