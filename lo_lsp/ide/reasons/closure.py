"""The reasons that a closure gives: what no run produces, its bounds and its facts."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.reasons.weights import sum_text
from lo_lsp.ide.wording import code, counted, listed, sentence
from lo_lsp.semantics.evidence import NAME, Bound, Closure
from lo_lsp.semantics.logic.formulas import Multiset, Predicate, predicate_of
from lo_lsp.semantics.logic.multisets import canonical, size
from lo_lsp.semantics.logic.rules import branch_count
from lo_lsp.syntax.printer import predicate_name_text

MOST_BOUNDS = 6
MOST_FACTS = 3


def closure_reasons(
    analysis: Analysis, closure: Closure, targets: tuple[int, ...]
) -> Iterator[str]:
    if not targets:
        yield "No clause ends in `top` or `one`, so no proof can end."
    heads = [analysis.spec.program.clauses[index].head for index in targets]
    absent, left = set(closure.absent), []
    for index, head in zip(targets, heads, strict=True):
        missing = [each for each in _predicates(head) if each in absent]
        if not missing:
            left.append(head)
        elif not analysis.vacuity.stops(index):
            name = code(predicate_name_text(missing[0][0]))
            yield sentence(f"{analysis.clause_phrase(index)} needs {name}, which no run produces")
    if left:
        yield from bound_reasons(closure.bounds, left)
        stated = {canonical(dict(head))[0] for head in left}
        # The smallest say most, and a property itself says nothing new.
        facts = sorted(closure.facts, key=lambda f: (canonical(dict(f))[0] in stated, size(f)))
        texts = [analysis.fact_text(fact) for fact in facts[:MOST_FACTS]]
        yield from fact_reasons(analysis, texts, len(facts))


def bound_reasons(bounds: Sequence[Bound], heads: list[Multiset]) -> Iterator[str]:
    """First those that speak of the targets' own atoms."""
    named = {predicate for head in heads for predicate in _predicates(head)}
    ranked = sorted(bounds, key=lambda bound: -len(named.intersection(_predicates(bound.weights))))
    for bound in ranked[:MOST_BOUNDS]:
        scope = "for every X, " if any(NAME in pattern for pattern, _ in bound.weights) else ""
        yield f"In every state, {scope}{sum_text(bound.weights)} ≤ {bound.limit:,}."
    if len(bounds) > MOST_BOUNDS:
        yield f"The proof has {counted(len(bounds) - MOST_BOUNDS, 'more bound')} of this kind."


def fact_reasons(analysis: Analysis, first: list[str], total: int) -> Iterator[str]:
    """Of a set of facts that no step leads into, given the text of the first few."""
    if not total:
        return
    facts = [code(text, 120) for text in first]
    if total > len(first):
        facts.append(counted(total - len(first), "more such combination"))
    if any(branch_count(clause.body) > 1 for clause in analysis.spec.program.clauses):
        yield (
            f"A proof could only start from a state that holds {listed(facts, joint='or')}. This "
            "start does not, and no step leads there from elsewhere in all of its branches."
        )
    else:
        yield (
            f"No run comes to {listed(facts, joint='or')}: the start is not there, "
            "and no step leads there from elsewhere."
        )


def _predicates(atoms: Multiset) -> list[Predicate]:
    return [predicate_of(atom) for atom, _ in atoms]
