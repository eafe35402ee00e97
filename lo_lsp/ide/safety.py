"""Why something is out of reach, in the user's own terms."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from lo_lsp.ide.analysis import Analysis, Subject
from lo_lsp.ide.wording import code, counted, listed, sentence
from lo_lsp.semantics.evidence import NAME, Closure, Exhaustion, StateEquation, Weights
from lo_lsp.semantics.logic.formulas import predicate_of
from lo_lsp.semantics.logic.rules import branch_count
from lo_lsp.syntax.printer import atom_text, name_text

MOST_REASONS = 12
MOST_BOUNDS = 6
MOST_TERMS = 12
MOST_FACTS = 3

_GUARANTEES = {
    "propositional": "the spec has no variables",
    "monadic": "no atom has more than one argument",
    "folded": "each predicate has at most one argument that links atoms together",
}


def reasons(analysis: Analysis, subject: Subject) -> list[str]:
    found: list[str] = []
    for refutation in subject.refutations:
        if isinstance(refutation, Closure):
            targets = refutation.targets if subject.is_query else (subject.index,)
            found += islice(_closure_reasons(analysis, refutation, targets), MOST_REASONS)
        elif isinstance(refutation, Exhaustion):
            found.append(_exhaustion_reason(refutation))
        elif isinstance(refutation, StateEquation):
            found.append(_equation_reason(analysis, refutation))
    return list(dict.fromkeys(found))[:MOST_REASONS]


def termination_sentence(analysis: Analysis) -> str:
    assert analysis.report is not None
    termination = analysis.report.termination
    if termination.clause is None:
        return f"The search always ends: {_GUARANTEES[termination.kind]}."
    where = analysis.clause_phrase(termination.clause)
    if termination.atom is None:
        return f"The search may not end: {where} asks for an exact state with `one`."
    variables = analysis.spec.clauses[termination.clause].variables
    atom = code(atom_text(termination.atom, variables.__getitem__))
    cause = "links atoms by more than one argument"
    if termination.kind == "functions":
        cause = "has a variable inside a function symbol"
    return f"The search may not end on every spec like this one: {atom} in {where} {cause}."


def fixpoint_note(analysis: Analysis) -> str | None:
    """What is missing from the fixpoint at hand, if anything."""
    fixpoint = analysis.advice.fixpoint
    if analysis.report is not None and analysis.report.termination.kind == "exact":
        return "The paper's fixpoint is not defined for a spec with `one`."
    if fixpoint is None:
        return "The fixpoint has not been computed yet."
    if fixpoint.complete:
        return None
    levels = counted(fixpoint.steps, "level")
    return f"The fixpoint is large: this is its first {levels}. `lo-lsp fixpoint` goes further."


def _closure_reasons(
    analysis: Analysis, closure: Closure, targets: tuple[int, ...]
) -> Iterator[str]:
    if not targets:
        yield "No clause ends in `top` or `one`, so no proof can end."
    for bound in closure.bounds[:MOST_BOUNDS]:
        scope = "for every X, " if any(NAME in pattern for pattern, _ in bound.weights) else ""
        yield f"In every state, {scope}{_sum(bound.weights)} ≤ {bound.limit:,}."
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


def _exhaustion_reason(exhaustion: Exhaustion) -> str:
    states = counted(len(exhaustion.states), "state")
    names = listed([code(name_text(name)) for name, _ in exhaustion.plentiful])
    aside = f", with any number of {names}" if names else ""
    return f"Runs cannot get out of {states}, up to renaming{aside}, and none fits a property."


def _equation_reason(analysis: Analysis, equation: StateEquation) -> str:
    target = listed([analysis.clause_phrase(index) for index in equation.targets])
    amount = _sum(equation.weights)
    if equation.modulus is not None:
        return f"No step changes {amount} modulo {equation.modulus}, and {target} needs a change."
    if all(weight < 0 for _, weight in equation.weights):
        amount = _sum(tuple((pattern, -weight) for pattern, weight in equation.weights))
        return f"No step lowers {amount}, and {target} needs it lower than at the start."
    return f"No step raises {amount}, and {target} needs it higher than at the start."


def _sum(weights: Weights) -> str:
    text = ""
    for pattern, weight in sorted(weights, key=lambda item: (item[1] < 0, len(item[0])))[
        :MOST_TERMS
    ]:
        atom = code(atom_text(pattern, lambda n: "X" if n == NAME else "_"), 80)
        sign = (" − " if text else "−") if weight < 0 else (" + " if text else "")
        text += f"{sign}{f'{abs(weight)}·' if abs(weight) != 1 else ''}{atom}"
    more = len(weights) - MOST_TERMS
    return f"{text} + … ({counted(more, 'more term')})" if more > 0 else text
