"""Rules that can never fire, which often means that a spec is safe only by accident."""

from __future__ import annotations

from lo_lsp.semantics.advice.reachability import Reachability
from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.logic.formulas import Program
from lo_lsp.semantics.logic.rules import is_target

EFFORT = 100_000


def dead_rules(program: Program, reachability: Reachability, meter: Meter) -> tuple[int, ...]:
    """Those proved dead within a fixed effort."""
    dead: list[int] = []

    def collect() -> None:
        for index, clause in enumerate(program.clauses):
            if not is_target(clause) and reachability.can_fire(index) is False:
                dead.append(index)

    if program.queries:
        meter.attempt(EFFORT, collect)
    return tuple(dead)
