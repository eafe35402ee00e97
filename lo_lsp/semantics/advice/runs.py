"""The runs that a report has, and whether they survive an edit to the rules."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence import Proof
from lo_lsp.semantics.logic.formulas import Program
from lo_lsp.semantics.logic.rules import rule_of
from lo_lsp.semantics.logic.step import Move, obstacle, successors
from lo_lsp.semantics.logic.trace import Firing, firings, start_states
from lo_lsp.semantics.report import Report


class Run(NamedTuple):
    query: int
    proof: Proof

    def firings(self, program: Program) -> Iterator[Firing]:
        return firings(program, self.query, self.proof)

    def survives(self, edited: Program, meter: Meter) -> bool:
        """Whether each step can still be taken with its values. Freshness is not looked at."""
        pending = list(reversed(start_states(edited, self.query, self.proof)))
        for step in self.proof.steps:
            meter.tick(3)
            move, state = (
                Move(rule_of(step.clause, edited.clauses[step.clause]), step.values),
                pending.pop(),
            )
            if obstacle(move, state) is not None:
                return False
            after = successors(move, state)
            pending += after[::-1] if step.branch is None else [after[step.branch]]
        return True


def runs_in(report: Report) -> list[Run]:
    found = [(query, outcome.proof) for query, outcome in enumerate(report.outcomes)]
    found += [(status.query or 0, status.proof) for status in report.statuses.values()]
    return list({id(proof): Run(query, proof) for query, proof in found if proof}.values())


def attacks_in(program: Program, report: Report) -> dict[int, Run]:
    """By property."""
    return {
        index: Run(status.query, status.proof)
        for index, status in report.statuses.items()
        if status.query is not None and status.proof and program.clauses[index].kind == "clause"
    }
