"""What is worked out after the verdict: repairs, dead rules, the fixpoint and invariants."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Literal, get_args

from lo_lsp.semantics.advice.offers import Advice
from lo_lsp.semantics.budget import Meter, OutOfBudget
from lo_lsp.semantics.logic.formulas import Program, is_persistent
from lo_lsp.semantics.report import Report, Verdict

Topic = Literal["fixes", "dead rules", "invariants"]
Topics = tuple[Topic, ...]
ALL_TOPICS: Topics = get_args(Topic)

FIXPOINT_EFFORT = 30_000
REPAIR_EFFORT = 1_000_000


def advise(
    program: Program,
    report: Report,
    meter: Meter,
    topics: Topics = ALL_TOPICS,
    repair_effort: int = REPAIR_EFFORT,
    environment: frozenset[int] = frozenset(),
) -> Iterator[Advice]:
    """Each value holds the one before, and more. It ends quietly when the budget does."""
    # Whoever only needs `offers` imports this package, and should not wait for the searches.
    from lo_lsp.semantics.advice.dead_rules import dead_rules
    from lo_lsp.semantics.advice.reachability import Reachability
    from lo_lsp.semantics.advice.repairs import repairs
    from lo_lsp.semantics.advice.strengthening import bounded_fixpoint, strengthenings
    from lo_lsp.semantics.advice.weakening import weakenings

    if any(
        each.has_conditions
        or each.kind == "reachable"
        or any(is_persistent(atom) for atom, _ in each.head)
        for each in program.clauses
    ):
        return
    advice = Advice()
    with suppress(OutOfBudget, MemoryError):
        from_goals = Reachability(program, ("goal",), meter)
        from_all = Reachability(program, ("goal", "prove"), meter)
        if "fixes" in topics:
            for repair in repairs(program, report, from_all, repair_effort, meter, environment):
                yield (advice := replace(advice, repairs=(*advice.repairs, repair)))
            for weakening in weakenings(program, report, from_goals):
                yield (advice := replace(advice, weakenings=(*advice.weakenings, weakening)))
        if "dead rules" in topics and (dead := dead_rules(program, from_all, meter)):
            yield (advice := replace(advice, dead_rules=dead))
        if "invariants" in topics:
            fixpoint = bounded_fixpoint(program, FIXPOINT_EFFORT, meter)
            yield (advice := replace(advice, fixpoint=fixpoint))
            verdicts = [
                outcome.verdict
                for query, outcome in zip(program.queries, report.outcomes, strict=True)
                if query.kind == "goal"
            ]
            if verdicts and Verdict.PROVABLE not in verdicts:
                singles, best_set = strengthenings(program, fixpoint, from_goals, meter)
                yield replace(advice, invariants=singles, best_set=best_set)
