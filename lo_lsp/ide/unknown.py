"""What there is to say without a verdict: what was learned, what kept growing, what to try."""

from __future__ import annotations

from collections.abc import Iterator

from lo_lsp.ide.analysis import Analysis, Subject
from lo_lsp.ide.wording import code, counted, listed, sentence
from lo_lsp.semantics.logic.formulas import Term
from lo_lsp.semantics.logic.multisets import renamed
from lo_lsp.semantics.logic.terms import leaves
from lo_lsp.semantics.report import GaveUp, Growth
from lo_lsp.syntax.source import Diagnostic, Severity

_FOR_A_COUNTER = (
    "If it stands for a ticket or a time, draw a fresh name with `forall` and compare with `<`. "
    "If it tells when none is left, test that with `no`."
)
_FOR_A_TERM = "To check a bounded case, let the rule take an atom of which the goal has a few."
_FOR_A_CHAIN = (
    "If the links only say which name came first, drop them and compare the names with `<`. "
    "If they list things to wait for, test those with `no`."
)
_FOR_ANY = (
    "Give it more time, or check a bounded case: let each rule that can fire for ever take an "
    "atom of which the goal has a few."
)


def unknown_diagnostics(analysis: Analysis) -> Iterator[tuple[Subject, Diagnostic]]:
    """A goal speaks for its properties, and each piece of advice is given once."""
    unknowns, advised = analysis.unknowns, set()
    has_goal = any(subject.kind == "goal" for subject in unknowns)
    for subject in unknowns:
        if subject.gave_up is None or (has_goal and subject.kind == "property"):
            continue
        opening = f"{analysis.subject_phrase(subject)} has no verdict"
        growth = subject.gave_up.lead.growth
        cause = growth.clause if growth else None
        advice = [] if cause in advised else to_try(analysis, subject.gave_up)
        advised.add(cause)
        why = sentence(f"{opening}: {subject.gave_up.message}")
        message = " ".join([why, *learned(analysis, subject), *advice])
        span = analysis.span(subject)
        yield subject, Diagnostic("unknown-verdict", Severity.WARNING, span, message)
        if growth and advice:
            message = f"{sentence(opening)} {_growth_sentences(analysis, growth, 'this rule')}"
            span = analysis.spec.clauses[growth.clause].span
            yield subject, Diagnostic("keeps-growing", Severity.WARNING, span, message)


def brief(analysis: Analysis, subject: Subject) -> str:
    """The part of a lens that follows "unknown"."""
    assert subject.gave_up is not None
    parts = [subject.gave_up.message, _no_short_run(subject)]
    if growth := subject.gave_up.lead.growth:
        parts.append(f"{analysis.clause_phrase(growth.clause)} keeps growing a {growth.kind}")
    return "; ".join(filter(None, parts))


def learned(analysis: Analysis, subject: Subject) -> list[str]:
    found = [_no_short_run(subject), _settled(analysis) if subject.kind == "goal" else None]
    return [sentence(each) for each in found if each]


def to_try(analysis: Analysis, gave_up: GaveUp) -> list[str]:
    if growth := gave_up.lead.growth:
        return [_growth_sentences(analysis, growth, analysis.clause_phrase(growth.clause))]
    return [_FOR_ANY] if gave_up.cause == "time" else []


def _growth_sentences(analysis: Analysis, growth: Growth, rule: str) -> str:
    names = (leaf for atom, _ in growth.atoms for leaf in leaves(atom) if isinstance(leaf, int))
    variables: dict[int, Term] = {name: n for n, name in enumerate(dict.fromkeys(names))}
    example = code(analysis.fact_text(renamed(growth.atoms, variables)), 120)
    if growth.kind == "chain":
        return f"{sentence(f'{rule} makes ever longer chains, such as {example}')} {_FOR_A_CHAIN}"
    is_counter = any(_is_numeral(part) for atom, _ in growth.atoms for part in atom[1:])
    advice = _FOR_A_COUNTER if is_counter else _FOR_A_TERM
    return f"{sentence(f'{rule} makes ever larger terms, as in {example}')} {advice}"


def _no_short_run(subject: Subject) -> str | None:
    steps = subject.gave_up.lead.safe_steps if subject.gave_up else None
    if not steps:
        return None
    outcome = {"goal": "is unsafe", "prove": "proves it"}.get(subject.kind, "gets there")
    return f"no run of up to {counted(steps, 'step')} {outcome}"


def _settled(analysis: Analysis) -> str | None:
    properties = [each for each in analysis.subjects if each.kind == "property"]
    held, left = (
        [analysis.clause_phrase(each.index) for each in properties if each.state == state]
        for state in ("refuted", "unknown")
    )
    if not (held and left):
        return None
    verb = "is" if len(held) == 1 else "are"
    return f"{listed(held)} {verb} proved out of reach, which leaves {listed(left)}"


def _is_numeral(term: Term) -> bool:
    """Whether it has the shape `s(s(...))`."""
    match term:
        case (outer, (inner, _)):
            return outer == inner
    return False
