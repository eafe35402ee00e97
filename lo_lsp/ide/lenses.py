"""The line of text over each statement that has a result, and the state of the whole file."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from lo_lsp.ide.analysis import Analysis, Subject
from lo_lsp.ide.wording import counted
from lo_lsp.semantics.logic.formulas import Clause
from lo_lsp.semantics.logic.multisets import includes, total
from lo_lsp.semantics.logic.rules import is_target, written_atoms
from lo_lsp.syntax.source import Span

if TYPE_CHECKING:
    from lo_lsp.syntax.document import Document

Action = Literal["show", "check", "run longer", "stop"]
FileState = Literal["checking", "passed", "failed", "unknown", "broken", "idle"]

NO_VERDICT = "no verdict until the errors are fixed"
_OFFERS = {"check": " · check now", "run longer": " · run longer", "stop": " · stop"}


@dataclass(frozen=True, slots=True)
class Lens:
    span: Span
    title: str
    action: Action | None = None
    subject: str | None = None


def lenses(analysis: Analysis) -> list[Lens]:
    found = []
    for subject in analysis.subjects:
        action = _action(analysis, subject)
        text = title(analysis, subject) + _OFFERS.get(action, "")
        found.append(Lens(analysis.span(subject), text, action, subject.key))
    return found


def lenses_when_broken(document: Document) -> list[Lens]:
    """They hold their lines, so that the text does not jump while a statement is half typed."""
    formulas = ((s.span, s.meaning[0]) for s in document.statements if s.meaning is not None)
    return [
        Lens(span, NO_VERDICT) for span, f in formulas if not isinstance(f, Clause) or is_target(f)
    ]


def title(analysis: Analysis, subject: Subject) -> str:
    name = analysis.subject_phrase(subject)
    if subject.state == "pending":
        return f"{name} unknown: not checked yet" if analysis.waiting else f"checking {name}…"
    if subject.gave_up is not None:
        return f"{name} unknown: {subject.gave_up.message}"
    return f"{name} {_result(analysis, subject)}"


def file_state(analysis: Analysis) -> tuple[FileState, str]:
    if not analysis.spec.program.queries:
        return "idle", "nothing is checked: the file has no goal"
    if analysis.report is None:
        return ("idle", "not checked yet") if analysis.waiting else ("checking", "checking…")
    if failed := analysis.failures:
        return "failed", title(analysis, failed[0])
    if unknown := analysis.unknowns:
        return "unknown", title(analysis, unknown[0])
    return "passed", title(analysis, min(analysis.subjects, key=lambda each: each.kind != "goal"))


def _result(analysis: Analysis, subject: Subject) -> str:
    derivation = analysis.derivation(subject)
    if derivation is not None:
        steps = f"in {counted(derivation.length, 'step')}" if derivation.length else "at the start"
        if subject.kind == "goal":
            return f"provable: unsafe state {steps}"
        if subject.kind == "prove":
            return f"provable {steps}, as expected"
        if subject.kind == "reachable":
            return f"reachable {steps}, as expected"
        return f"{'reachable' if subject.kind == 'property' else 'violated'} {steps}"
    if subject.state == "unchecked":
        is_property = subject.kind == "property"
        return "can end a proof" if is_property else "not checked: the file has no `goal`"
    if subject.state == "unmarked":
        return "is in no proof of a goal"
    if subject.kind == "goal":
        return f"not provable: {_safety(analysis)}"
    if subject.kind == "prove":
        return "not provable: a proof was expected"
    if subject.kind == "reachable":
        return "not reachable: a run was expected"
    return "unreachable from any goal" if subject.kind == "property" else "holds"


def _safety(analysis: Analysis) -> str:
    if not any(subject.kind == "property" for subject in analysis.subjects):
        return "there is no property to break"
    if any(map(_spawns, analysis.spec.program.clauses)):
        return "safe for any number of processes"
    return "safe in every run"


def _spawns(clause: Clause) -> bool:
    body = total((copies.atom, copies.count) for copies in written_atoms(clause.body))
    return includes(body, clause.head) and body != dict(clause.head)


def _action(analysis: Analysis, subject: Subject) -> Action:
    if subject.state == "pending":
        return "check" if analysis.waiting else "stop"
    if subject.gave_up is None:
        return "show"
    return "run longer" if subject.gave_up.cause == "time" else "check"
