"""Rules that can never fire, which often means that a spec is safe only by accident."""

from __future__ import annotations

from collections.abc import Set

from lo_lsp.semantics.advice.reachability import ALL_QUERIES, Reachability
from lo_lsp.semantics.advice.runs import runs_in
from lo_lsp.semantics.advice.shapes import hostile
from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.logic.formulas import Program
from lo_lsp.semantics.logic.rules import is_target
from lo_lsp.semantics.report import Report

EFFORT_A_RULE = 200
MOST_EFFORT = 100_000


def dead_rules(
    program: Program, report: Report, environment: Set[int], effort: int, meter: Meter
) -> tuple[int, ...]:
    """Those proved dead within the effort. That an attacker cannot act is no slip."""
    runs, dead = runs_in(report), list[int]()
    spared = {step.clause for run in runs for step in run.proof.steps}
    spared |= {*environment, *hostile(program)}

    def collect() -> None:
        reachability = Reachability(program, ALL_QUERIES, meter, runs)
        for index in suspects:
            if reachability.can_fire(index) is False:
                dead.append(index)

    suspects = [n for n, c in enumerate(program.clauses) if n not in spared and not is_target(c)]
    if program.queries and suspects:
        meter.attempt(min(effort + EFFORT_A_RULE * len(suspects), MOST_EFFORT), collect)
    return tuple(dead)
