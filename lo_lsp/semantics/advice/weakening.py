"""The true bound for a false invariant."""

from __future__ import annotations

from collections.abc import Iterator

from lo_lsp.semantics.advice.offers import Weakening
from lo_lsp.semantics.advice.reachability import GOALS, Reachability
from lo_lsp.semantics.advice.runs import runs_in
from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence import Situation
from lo_lsp.semantics.logic.formulas import Atom, Clause, Multiset, Program, is_persistent
from lo_lsp.semantics.logic.multisets import total, variable_uses
from lo_lsp.semantics.logic.terms import replace_in, variables_of
from lo_lsp.semantics.report import Reach, Report

MOST_COPIES = 1024
MOST_WRITTEN_COPIES = 16
ATOMS_TRIED = 4


def weakenings(program: Program, report: Report, meter: Meter) -> Iterator[Weakening]:
    reachability = Reachability(program, GOALS, meter, runs_in(report))
    for index, status in report.statuses.items():
        clause = program.clauses[index]
        # With a `no`, an invariant is no bound on a count.
        if clause.is_invariant and status.reach is Reach.REACHABLE and not clause.absences:
            heads = (
                _true_bound(clause, atom, reachability)
                for atom, _ in clause.head[::-1][:ATOMS_TRIED]
                if not is_persistent(atom)
            )
            if head := next(filter(None, heads), None):
                yield Weakening(index, head)


def _true_bound(clause: Clause, atom: Atom, reachability: Reachability) -> Multiset | None:
    """The head with the fewest further copies of the atom that put it out of reach."""
    uses = variable_uses(clause.head)
    own = [variable for variable in variables_of([atom]) if uses[variable] == 1]

    def head_with(extra: int) -> Multiset:
        # Each copy has its own unshared variables: `p(X) | p(Y)` becomes `p(X) | p(Y) | p(Z)`.
        first = [clause.variable_count + copy * len(own) for copy in range(extra)]
        copies = [replace_in(atom, {v: start + n for n, v in enumerate(own)}) for start in first]
        return tuple(total([*clause.head, *((copy, 1) for copy in copies)]).items())

    too_few, enough = 0, None
    while enough is None or enough - too_few > 1:
        extra = max(1, 2 * too_few) if enough is None else (too_few + enough) // 2
        if extra > (MOST_WRITTEN_COPIES if own else MOST_COPIES):
            return None
        reached = reachability.reaches(Situation(head_with(extra), clause.comparisons))
        if reached is None:
            return None
        too_few, enough = (extra, enough) if reached else (too_few, extra)
    return head_with(enough)
