"""The paper's invariant strengthening: which invariants to offer, and what each would do."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import partial

from lo_lsp.semantics.advice.candidates import evidence_facts, nearby_facts
from lo_lsp.semantics.advice.offers import Advice, Strengthening
from lo_lsp.semantics.advice.reachability import GOALS, Reachability
from lo_lsp.semantics.advice.runs import runs_in
from lo_lsp.semantics.advice.sentences import Sentences
from lo_lsp.semantics.advice.shapes import knowledge
from lo_lsp.semantics.advice.situations import with_invariants
from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence import Situation
from lo_lsp.semantics.fixpoint.levels import NoFixpoint, fixpoint
from lo_lsp.semantics.logic.formulas import Program
from lo_lsp.semantics.report import Fixpoint, Report, Verdict
from lo_lsp.semantics.verdicts.program import check

MOST_OFFERED = 3
MOST_TRIED = 5
FIXPOINT_EFFORT = 30_000
RANKING_EFFORT = 10_000
FINDING_EFFORT = 500_000
SETTLING_EFFORT = 300_000


def with_strengthenings(
    advice: Advice, program: Program, report: Report, meter: Meter
) -> Iterator[Advice]:
    before = _bounded_fixpoint(program, FIXPOINT_EFFORT, meter)
    yield (advice := advice._replace(fixpoint=before))
    outcomes = zip(program.queries, report.outcomes, strict=True)
    verdicts = {outcome.verdict for query, outcome in outcomes if query.kind == "goal"}
    if not verdicts or Verdict.PROVABLE in verdicts:
        return
    facts = [Situation(fact.atoms) for fact in before.facts] if before else evidence_facts(report)
    facts = [] if knowledge(program) else facts
    reachability = Reachability(program, GOALS, meter, runs_in(report))
    for system in () if facts else reachability.systems:
        facts += meter.attempt(FIXPOINT_EFFORT, partial(nearby_facts, program, system, meter)) or ()
    is_safe = Verdict.UNKNOWN not in verdicts
    sentences = iter(Sentences(program, facts, reachability, is_safe, meter))
    found: list[Strengthening] = []
    last_tick = meter.ticks + FINDING_EFFORT
    while len(found) < (MOST_OFFERED if _size(before) is None else MOST_TRIED):
        if not (sentence := meter.attempt(last_tick - meter.ticks, partial(next, sentences, None))):
            break
        found.append(_measured(program, before, sentence, meter))
        if _size(before) is None:
            yield (advice := advice._replace(invariants=tuple(found)))
    if found and not is_safe:
        yield from _with_settling(
            advice._replace(invariants=tuple(found[:MOST_OFFERED])), program, meter
        )
    elif found and _size(before) is not None:
        yield _with_the_best(advice, program, found, meter)


def _with_the_best(
    advice: Advice, program: Program, found: list[Strengthening], meter: Meter
) -> Advice:
    """Those that shrink the fixpoint, and the few together that shrink it most."""
    ranked = sorted(found, key=lambda each: (_size_after(each), _breadth(each)))
    helpful = [each for each in ranked if _size_after(each) < (each.facts_before or math.inf)]
    if not helpful:
        # One is still worth stating, in a file that states none.
        has_some = any(clause.is_invariant for clause in program.clauses)
        return advice._replace(invariants=tuple(found[: 0 if has_some else 1]))
    best = helpful[0]
    for other in helpful[1:]:
        if len(together := best.invariants + other.invariants) <= MOST_OFFERED:
            best = min(best, _measured(program, advice.fixpoint, together, meter), key=_size_after)
    best_set = None if best is helpful[0] else best
    return advice._replace(invariants=tuple(helpful[:MOST_OFFERED]), best_set=best_set)


def _with_settling(advice: Advice, program: Program, meter: Meter) -> Iterator[Advice]:
    """If all of them together settle nothing, none does alone."""
    yield advice
    everything = [invariant for each in advice.invariants for invariant in each.invariants]
    if not _settles(program, everything, meter):
        return
    if len(advice.invariants) > 1:
        yield advice._replace(best_set=Strengthening(tuple(everything), settles=True))
    for each in advice.invariants:
        if len(advice.invariants) == 1 or _settles(program, each.invariants, meter):
            others = [other for other in advice.invariants if other is not each]
            yield advice._replace(invariants=(each._replace(settles=True), *others))
            return


def _settles(program: Program, invariants: Sequence[Situation], meter: Meter) -> bool:
    report = meter.attempt(
        SETTLING_EFFORT, partial(check, with_invariants(program, invariants), meter)
    )
    if report is None or any(status.gave_up for status in report.statuses.values()):
        return False
    return not any(outcome.gave_up for outcome in report.outcomes)


def _measured(
    program: Program, before: Fixpoint | None, invariants: tuple[Situation, ...], meter: Meter
) -> Strengthening:
    effort = RANKING_EFFORT if _size(before) is None else FIXPOINT_EFFORT
    after = _bounded_fixpoint(with_invariants(program, invariants), effort, meter)
    return Strengthening(invariants, _size(before), _size(after))


def _bounded_fixpoint(program: Program, effort: int, meter: Meter) -> Fixpoint | None:
    """As many levels as the effort allows. None for a program that has no fixpoint."""
    try:
        return meter.attempt(effort, partial(fixpoint, program, meter))
    except NoFixpoint:
        return None


def _size(result: Fixpoint | None) -> int | None:
    return len(result.basis) if result is not None and result.complete else None


def _size_after(strengthening: Strengthening) -> float:
    return math.inf if strengthening.facts_after is None else strengthening.facts_after


def _breadth(strengthening: Strengthening) -> int:
    return len({atom[0] for each in strengthening.invariants for atom, _ in each.atoms})
