"""The diagnostics that the engine's results give."""

from __future__ import annotations

from collections.abc import Iterator

from lo_lsp.ide.analysis import Analysis, Subject
from lo_lsp.ide.derivation import Derivation, ShownStep
from lo_lsp.ide.reasons import reasons
from lo_lsp.ide.wording import clipped, code, counted, sentence
from lo_lsp.syntax.source import Diagnostic, Related, Severity

CODES_WITH_A_TRACE = ("unsafe-reachable", "invariant-violated")
MOST_REASONS = 3
MOST_RELATED = 60
LONGEST_STATE = 240


def verdict_diagnostics(analysis: Analysis) -> Iterator[tuple[Subject, Diagnostic]]:
    unknown_goal = any(s.kind == "goal" and s.state == "unknown" for s in analysis.subjects)
    for subject in analysis.subjects:
        derivation = analysis.derivation(subject) if subject.failed else None
        # A provable goal's error stands on the properties that it reaches, if there are any.
        if derivation is not None and not (subject.is_query and derivation.steps):
            yield subject, _reached(analysis, subject, derivation)
        elif subject.expects_proof and subject.failed:
            yield subject, _missed(analysis, subject)
        elif subject.gave_up and not (subject.kind == "property" and unknown_goal):
            name = analysis.subject_phrase(subject)
            message = sentence(f"{name} has no verdict: {subject.gave_up.message}")
            yield (
                subject,
                Diagnostic("unknown-verdict", Severity.WARNING, analysis.span(subject), message),
            )


def dead_rule_diagnostics(analysis: Analysis) -> Iterator[Diagnostic]:
    for clause in analysis.advice.dead_rules:
        head = code(analysis.head_text(clause), LONGEST_STATE)
        message = f"This rule can never fire: no reachable state holds {head}."
        span = analysis.spec.clauses[clause].span
        yield Diagnostic("dead-rule", Severity.WARNING, span, message, faded=True)


def how_it_is_reached(analysis: Analysis, derivation: Derivation, clause: int) -> str:
    """The part of a sentence that names the state in which a proof ends in the clause."""
    ending = next(step.firing for step in derivation.steps if step.firing.clause == clause)
    # The atoms that the property names come first, so that a long state is cut after them.
    consumed = dict(ending.consumed)
    atoms = sorted(ending.before, key=lambda item: item[0] not in consumed)
    state = code(derivation.state(tuple(atoms)), LONGEST_STATE)
    goal = code(analysis.goal_text(derivation.query), 60)
    if derivation.is_branching:
        return f"a proof of {goal} has a branch that ends in the state {state}"
    if not derivation.length:
        return f"the start state is {state}"
    return f"{goal} reaches the state {state} in {counted(derivation.length, 'step')}"


def _missed(analysis: Analysis, subject: Subject) -> Diagnostic:
    name, span = analysis.subject_phrase(subject), analysis.span(subject)
    why = reasons(analysis, subject)[:MOST_REASONS]
    if subject.kind == "prove":
        message = sentence(f"{name} is not provable, though `prove` expects a proof")
        return Diagnostic("not-provable", Severity.ERROR, span, " ".join([message, *why]))
    message = sentence(f"no run from a `goal` reaches {name}")
    return Diagnostic("not-reachable", Severity.ERROR, span, " ".join([message, *why]))


def _reached(analysis: Analysis, subject: Subject, derivation: Derivation) -> Diagnostic:
    name, span = analysis.subject_phrase(subject), analysis.span(subject)
    if subject.is_query:
        message = sentence(f"{name} is unsafe as it stands: it holds `top` in every branch")
        return Diagnostic("unsafe-reachable", Severity.ERROR, span, message)
    how = how_it_is_reached(analysis, derivation, subject.index)
    related = tuple(_related(analysis, derivation))
    if subject.kind == "invariant":
        message = sentence(f"{name} does not hold: {how}")
        return Diagnostic("invariant-violated", Severity.ERROR, span, message, related)
    message = sentence(f"{name} is reachable: {how}")
    return Diagnostic("unsafe-reachable", Severity.ERROR, span, message, related)


def _related(analysis: Analysis, derivation: Derivation) -> Iterator[Related]:
    steps = [step for step in derivation.steps if step.number is not None]
    if len(steps) > MOST_RELATED:
        steps = steps[: MOST_RELATED // 2] + steps[-MOST_RELATED // 2 :]
    return (step_place(analysis, derivation, step) for step in steps)


def step_place(analysis: Analysis, derivation: Derivation, step: ShownStep) -> Related:
    """The clause that fires in a step, with what it does there."""
    clause = step.firing.clause
    name, change = analysis.clause_name(clause), derivation.rewriting(step.firing)
    text = f"step {step.number}, {name}: {change}"
    return Related(analysis.spec.clauses[clause].span, clipped(text, LONGEST_STATE))
