"""What is worked out after the verdict: repairs, dead rules, the fixpoint and invariants.

Each topic's code is imported when it has work, so that a check pays only for the advice it gets.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Literal, get_args

from lo_lsp.semantics.advice.offers import Advice
from lo_lsp.semantics.budget import Meter, OutOfBudget
from lo_lsp.semantics.logic.formulas import Program
from lo_lsp.semantics.report import Reach, Report

Topic = Literal["fixes", "dead rules", "invariants"]
Topics = tuple[Topic, ...]
ALL_TOPICS: Topics = get_args(Topic)

EFFORT = 900_000


def advise(
    program: Program,
    report: Report,
    meter: Meter,
    topics: Topics = ALL_TOPICS,
    effort: int = EFFORT,
    environment: frozenset[int] = frozenset(),
) -> Iterator[Advice]:
    """Each value holds the one before, and more. It ends quietly when the budget does.

    `effort` bounds the ticks for repairs, and those for dead rules. The rules in `environment` are
    not the designer's to change.
    """
    advice = Advice()
    reached = [n for n, status in report.statuses.items() if status.reach is Reach.REACHABLE]
    broken = {program.clauses[index].kind for index in reached}
    with suppress(OutOfBudget, MemoryError):
        if "fixes" in topics and "clause" in broken:
            from lo_lsp.semantics.advice.repairs import repairs

            for repair in repairs(program, report, environment, effort, meter):
                yield (advice := advice._replace(repairs=(*advice.repairs, repair)))
        if "fixes" in topics and "invariant" in broken:
            from lo_lsp.semantics.advice.weakening import weakenings

            for weakening in weakenings(program, report, meter):
                yield (advice := advice._replace(weakenings=(*advice.weakenings, weakening)))
        if "dead rules" in topics:
            from lo_lsp.semantics.advice.dead_rules import dead_rules

            if dead := dead_rules(program, report, environment, effort, meter):
                yield (advice := advice._replace(dead_rules=dead))
        if "invariants" in topics:
            from lo_lsp.semantics.advice.strengthening import with_strengthenings

            yield from with_strengthenings(advice, program, report, meter)
