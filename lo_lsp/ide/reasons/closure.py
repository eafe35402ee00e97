"""The reasons that a closure gives: its bounds, its facts and what nothing produces."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.reasons.weights import sum_text
from lo_lsp.ide.wording import code, counted, listed, sentence
from lo_lsp.semantics.evidence import NAME, Closure
from lo_lsp.semantics.logic.formulas import predicate_of
from lo_lsp.semantics.logic.rules import branch_count
from lo_lsp.syntax.printer import name_text

MOST_BOUNDS = 6
MOST_FACTS = 3


def closure_reasons(
    analysis: Analysis, closure: Closure, targets: tuple[int, ...]
) -> Iterator[str]:
    if not targets:
        yield "No clause ends in `top` or `one`, so no proof can end."
    for bound in closure.bounds[:MOST_BOUNDS]:
        scope = "for every X, " if any(NAME in pattern for pattern, _ in bound.weights) else ""
        yield f"In every state, {scope}{sum_text(bound.weights)} ≤ {bound.limit:,}."
    if len(closure.bounds) > MOST_BOUNDS:
        yield f"There {_are(len(closure.bounds) - MOST_BOUNDS, 'more invariant')} of this kind."
    if closure.facts:
        facts = [code(analysis.fact_text(fact), 80) for fact in closure.facts[:MOST_FACTS]]
        if len(closure.facts) > MOST_FACTS:
            facts.append(f"{len(closure.facts) - MOST_FACTS:,} more")
        clauses = analysis.spec.program.clauses
        forks = any(branch_count(clause.body) > 1 for clause in clauses)
        yield (
            f"{'Beyond that, a' if closure.bounds else 'A'} proof could only start from a state "
            f"that holds {listed(facts, joint='or')}. This start does not, and no step leads "
            f"there from elsewhere{' in all of its branches' if forks else ''}."
        )
    absent = set(closure.absent)
    for index in targets:
        head = analysis.spec.program.clauses[index].head
        for name, _ in islice((p for atom, _ in head if (p := predicate_of(atom)) in absent), 1):
            needer = analysis.clause_phrase(index)
            yield sentence(f"{needer} needs {code(name_text(name))}, which no run produces")


def _are(number: int, noun: str) -> str:
    return f"{'is' if number == 1 else 'are'} {counted(number, noun)}"
