"""The reasons that a closure gives: what no run produces, its bounds and its facts."""

from __future__ import annotations

from collections.abc import Iterator

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.reasons.situations import situation_text, telling_first
from lo_lsp.ide.reasons.weights import sum_text
from lo_lsp.ide.wording import code, counted, listed, sentence
from lo_lsp.semantics.evidence import NAME, Bound, Closure, ConditionalClosure, Situation
from lo_lsp.semantics.logic.formulas import Clause, Multiset, Predicate, predicate_of
from lo_lsp.semantics.logic.rules import branch_count
from lo_lsp.syntax.printer import predicate_name_text

MOST_BOUNDS = 6
MOST_FACTS = 5
LONGEST_FACT = 160


def closure_reasons(
    analysis: Analysis, closure: Closure | ConditionalClosure, targets: tuple[int, ...]
) -> Iterator[str]:
    if not targets:
        yield "No clause ends in `top` or `one`, so no proof can end."
    absent, left = set(closure.absent), []
    for index in targets:
        clause = analysis.spec.program.clauses[index]
        missing = [each for each in _predicates(clause.head) if each in absent]
        if not missing:
            left.append(clause)
        elif not analysis.vacuity.stops(index):
            name = code(predicate_name_text(missing[0][0]))
            yield sentence(f"{analysis.clause_phrase(index)} needs {name}, which no run produces")
    if left:
        yield from _bounds_and_facts(analysis, closure, left)


def _bounds_and_facts(
    analysis: Analysis, closure: Closure | ConditionalClosure, targets: list[Clause]
) -> Iterator[str]:
    """A bound on the targets' own atoms says most, and any other bound least."""
    named = {predicate for clause in targets for predicate in _predicates(clause.head)}

    def shared(bound: Bound) -> int:
        return len(named.intersection(_predicates(bound.weights)))

    bounds = sorted(closure.bounds, key=shared, reverse=True)[:MOST_BOUNDS]
    facts = [fact if isinstance(fact, Situation) else Situation(fact) for fact in closure.facts]
    yield from (_bound_sentence(bound) for bound in bounds if shared(bound))
    if facts:
        yield from _fact_sentences(analysis, telling_first(analysis, facts, targets))
    yield from (_bound_sentence(bound) for bound in bounds if not shared(bound))
    if more := len(closure.bounds) - len(bounds):
        yield f"The proof has {counted(more, 'more bound')} of this kind."


def _bound_sentence(bound: Bound) -> str:
    scope = "for every X, " if any(NAME in pattern for pattern, _ in bound.weights) else ""
    return f"In every state, {scope}{sum_text(bound.weights)} ≤ {bound.limit:,}."


def _fact_sentences(analysis: Analysis, facts: list[Situation]) -> Iterator[str]:
    texts = [code(situation_text(analysis, fact), LONGEST_FACT) for fact in facts[:MOST_FACTS]]
    more = [counted(len(facts) - len(texts), "other case")] if len(facts) > len(texts) else []
    if any(branch_count(clause.body) > 1 for clause in analysis.spec.program.clauses):
        yield (
            f"A proof could only start from a state that holds {listed(texts + more, joint='or')}. "
            "This start does not, and no step leads there from elsewhere in all of its branches."
        )
        return
    yield from (f"No run comes to {text}." for text in texts)
    if more:
        yield f"Of {len(facts):,} such cases in all, no step leads into one from anywhere else."


def _predicates(atoms: Multiset) -> list[Predicate]:
    return [predicate_of(atom) for atom, _ in atoms]
