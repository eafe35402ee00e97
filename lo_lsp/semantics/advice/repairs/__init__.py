"""Small edits to the rules on a trace that put its property out of reach, and break nothing.

Most edits that do so are silly, so only those of a shape that a designer would write are tried.
"""

from __future__ import annotations

from collections.abc import Iterator, Set

from lo_lsp.semantics.advice.offers import Repair
from lo_lsp.semantics.advice.repairs.proposals import proposals
from lo_lsp.semantics.advice.repairs.trials import Trials
from lo_lsp.semantics.advice.runs import attacks_in
from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.logic.formulas import Program
from lo_lsp.semantics.report import Report

MOST_REPAIRS = 3


def repairs(
    program: Program, report: Report, environment: Set[int], effort: int, meter: Meter
) -> Iterator[Repair]:
    """Those that mend every broken property, or failing that, those that mend one."""
    attacks = attacks_in(program, report)
    trials = Trials(program, report, attacks, effort, meter)
    mended: set[int] = set()
    for aims in dict.fromkeys([tuple(attacks), *((index,) for index in attacks)]):
        if mended.isdisjoint(aims) and trials.effort_left > 0:
            tiers = proposals(program, attacks[aims[0]], environment, meter)
            for repair in _best(tiers, aims, trials):
                mended.update(repair.mends)
                yield repair


def _best(tiers: Iterator[list[Repair]], aims: tuple[int, ...], trials: Trials) -> Iterator[Repair]:
    """From the first tier that has any, one of each kind for each rule."""
    found: set[tuple[int, type]] = set()
    for tier in tiers:
        for proposal in tier:
            kind = proposal.clause, type(proposal.edit)
            if trials.effort_left <= 0 or len(found) == MOST_REPAIRS:
                return
            if kind not in found and (repair := trials.checked(proposal, aims)):
                found.add(kind)
                yield repair
        if found:
            return
