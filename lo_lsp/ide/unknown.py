"""What there is to say without a verdict: what was learned, what kept growing, what to try."""

from __future__ import annotations

from lo_lsp.ide.analysis import Analysis, Subject
from lo_lsp.ide.wording import code, counted, listed, sentence
from lo_lsp.semantics.logic.formulas import Term
from lo_lsp.semantics.logic.multisets import renamed
from lo_lsp.semantics.logic.terms import leaves
from lo_lsp.semantics.report import Growth

_FOR_A_COUNTER = (
    "If it stands for a ticket or a time, draw a fresh name with `forall` and compare with `<`. "
    "If it counts things, keep a copy of an atom for each."
)
_FOR_A_TERM = "Let a fresh name stand for the term, or let the rule fire only a few times."
_FOR_A_CHAIN = (
    "If the links only say which name came first, drop them and compare the names with `<`."
)
_FOR_ANY = "Give it more time, or start with a fixed number of processes and constants for names."


def brief(analysis: Analysis, subject: Subject) -> str:
    """The part of a lens that follows "unknown"."""
    assert subject.gave_up is not None
    parts = [subject.gave_up.message, _no_short_run(subject)]
    if growth := subject.gave_up.lead.growth:
        parts.append(f"{analysis.clause_phrase(growth.clause)} keeps growing a {growth.kind}")
    return "; ".join(filter(None, parts))


def leads(analysis: Analysis, subject: Subject) -> list[str]:
    """Whole sentences, the advice last."""
    assert subject.gave_up is not None
    learned = [_no_short_run(subject), _settled(analysis) if subject.kind == "goal" else None]
    found = [sentence(each) for each in learned if each]
    if growth := subject.gave_up.lead.growth:
        return [*found, growth_sentences(analysis, growth, analysis.clause_phrase(growth.clause))]
    return [*found, _FOR_ANY] if subject.gave_up.cause == "time" else found


def growth_sentences(analysis: Analysis, growth: Growth, rule: str) -> str:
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
