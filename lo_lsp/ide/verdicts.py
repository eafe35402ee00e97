"""The diagnostics that the engine's results give.

What shows a run is imported when there is one, so that a safe spec does not pay for it.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from lo_lsp.ide.analysis import Analysis, Subject
from lo_lsp.ide.reasons import reasons
from lo_lsp.ide.unknown import unknown_diagnostics
from lo_lsp.ide.wording import clipped, code, in_steps, sentence
from lo_lsp.ide.workflow import HOW_TO_EXPECT_IT, finishing
from lo_lsp.semantics.logic.formulas import One
from lo_lsp.syntax.source import Diagnostic, Related, Severity

if TYPE_CHECKING:
    from lo_lsp.ide.derivation import Derivation, ShownStep

CODES_WITH_A_TRACE = ("unsafe-reachable", "invariant-violated")
MOST_REASONS = 3
FIRST_RELATED, LAST_RELATED = 4, 8
LONGEST_ATOMS = 200
LONGEST_STEP = 160


def verdict_diagnostics(analysis: Analysis) -> Iterator[tuple[Subject, Diagnostic]]:
    for subject in analysis.failures:
        if subject.proof is None:
            yield subject, _missed(analysis, subject)
        elif _bears_the_error(analysis, subject):
            yield subject, _reached(analysis, subject)
    yield from unknown_diagnostics(analysis)


def reported_run(analysis: Analysis, diagnostic: Diagnostic) -> Derivation | None:
    subject = analysis.failure_at(diagnostic.span)
    has_one = diagnostic.code in CODES_WITH_A_TRACE
    return analysis.derivation(subject) if subject and has_one else None


def dead_rule_diagnostics(analysis: Analysis) -> Iterator[Diagnostic]:
    for clause in analysis.advice.dead_rules:
        head = code(analysis.state_text(clause), LONGEST_ATOMS)
        message = f"This rule can never fire: no reachable state holds {head}."
        span = analysis.spec.clauses[clause].span
        yield Diagnostic("dead-rule", Severity.WARNING, span, message, faded=True)


def how_it_is_reached(analysis: Analysis, derivation: Derivation, clause: int) -> str:
    """The part of a sentence that names the atoms with which a proof ends in the clause."""
    from lo_lsp.ide.export.remarks import conditions

    ending = derivation.ending(clause)
    atoms = code(derivation.state(ending.consumed), LONGEST_ATOMS)
    written = analysis.spec.program.clauses[clause]
    if isinstance(written.body, One):
        atoms = f"exactly {atoms}"
    # That two values differ is plain to see. Their order, and what is absent, is not.
    if written.absences or any("<" in each.relation for each in written.comparisons):
        atoms += f" with {code(conditions(derivation, ending), LONGEST_ATOMS)}"
    goal = code(analysis.goal_text(derivation.query), 60)
    if derivation.is_branching:
        return f"a proof of {goal} has a branch that ends in {atoms}"
    if not derivation.length:
        return f"the start state holds {atoms}"
    return f"{goal} reaches {atoms} {in_steps(derivation.length)}"


def _bears_the_error(analysis: Analysis, subject: Subject) -> bool:
    """A provable goal's error stands on its properties. A net's target may be several of them."""
    if subject.is_query:
        return subject.proof is not None and not subject.proof.steps
    return analysis.failure_at(analysis.span(subject)) is subject


def _missed(analysis: Analysis, subject: Subject) -> Diagnostic:
    name, span = analysis.subject_phrase(subject), analysis.span(subject)
    why = reasons(analysis, subject)[:MOST_REASONS]
    if analysis.is_workflow:
        message = sentence(finishing(analysis, subject))
        return Diagnostic("cannot-finish", Severity.ERROR, span, " ".join([message, *why]))
    if subject.kind == "prove":
        message = sentence(f"{name} is not provable, though `prove` expects a proof")
        return Diagnostic("not-provable", Severity.ERROR, span, " ".join([message, *why]))
    message = sentence(f"{name} is not reachable from any `goal`")
    return Diagnostic("not-reachable", Severity.ERROR, span, " ".join([message, *why]))


def _reached(analysis: Analysis, subject: Subject) -> Diagnostic:
    name, span = analysis.subject_phrase(subject), analysis.span(subject)
    derivation = analysis.derivation(subject)
    if subject.is_query or derivation is None:
        message = sentence(f"{name} is unsafe as it stands: it holds `top` in every branch")
        return Diagnostic("unsafe-reachable", Severity.ERROR, span, message)
    how = how_it_is_reached(analysis, derivation, subject.index)
    related = tuple(_related(analysis, derivation))
    if subject.kind == "invariant":
        message = sentence(f"{name} does not hold: {how}")
        return Diagnostic("invariant-violated", Severity.ERROR, span, message, related)
    message = sentence(f"{name} is reachable: {how}")
    if analysis.is_workflow:
        message = f"{sentence(finishing(analysis, subject))} {HOW_TO_EXPECT_IT}"
    return Diagnostic("unsafe-reachable", Severity.ERROR, span, message, related)


def _related(analysis: Analysis, derivation: Derivation) -> Iterator[Related]:
    steps = [step for step in derivation.steps if step.number is not None]
    if len(steps) > FIRST_RELATED + LAST_RELATED:
        steps = steps[:FIRST_RELATED] + steps[-LAST_RELATED:]
    return (step_place(analysis, derivation, step) for step in steps)


def step_place(analysis: Analysis, derivation: Derivation, step: ShownStep) -> Related:
    """The clause that fires in a step, with what it does there."""
    from lo_lsp.ide.export.remarks import broadcasts

    clause = step.firing.clause
    name, change = analysis.clause_name(clause), derivation.rewriting(step.firing)
    for taken, given in broadcasts(step.firing):
        each = f"{derivation.state(taken)} {analysis.spelling.arrow} {derivation.state(given)}"
        change += f"; each {each}"
    text = f"step {step.number}, {name}: {change}"
    return Related(analysis.spec.clauses[clause].span, clipped(text, LONGEST_STEP))
