"""The line of text over each statement that has a result, and the state of the whole file."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, NamedTuple

from lo_lsp.ide.analysis import Analysis, Subject
from lo_lsp.ide.reasons.lack import lack_phrase
from lo_lsp.ide.unknown import brief
from lo_lsp.ide.wording import code, in_steps
from lo_lsp.ide.workflow import finishing
from lo_lsp.semantics.logic.formulas import Clause, is_persistent
from lo_lsp.semantics.logic.multisets import includes, linear, total
from lo_lsp.semantics.logic.rules import is_target, written_atoms
from lo_lsp.syntax.source import Span

if TYPE_CHECKING:
    from lo_lsp.syntax.document import Document

Action = Literal["show", "check", "run longer", "stop"]
FileState = Literal["checking", "passed", "failed", "unknown", "broken", "idle"]

NO_VERDICT = "no verdict until the errors are fixed"
_OFFERS = {"check": " · check now", "run longer": " · run longer", "stop": " · stop"}
_PROVED = {
    "goal": "provable: unsafe state {}",
    "prove": "provable {}, as expected",
    "property": "reachable {}",
    "invariant": "violated {}",
    "reachable": "reachable {}, as expected",
}
_REFUTED = {
    "goal": "not provable",
    "prove": "not provable",
    "property": "unreachable from any goal",
    "invariant": "holds",
    "reachable": "not reachable",
}


class Lens(NamedTuple):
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
        return f"{name} unknown: {brief(analysis, subject)}"
    if subject.is_query and analysis.is_workflow:
        return finishing(analysis, subject)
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
    if subject.state == "watched":
        return _watched(analysis, subject)
    if subject.proof is not None:
        return _PROVED[subject.kind].format(in_steps(analysis.length(subject)))
    if subject.state == "unchecked":
        is_property = subject.kind == "property"
        return "can end a proof" if is_property else "not checked: the file has no `goal`"
    if subject.state == "unmarked":
        return "is in no proof of a goal"
    result = _REFUTED[subject.kind]
    if lack := lack_phrase(analysis, subject):
        return f"{result}{':' if subject.expects_proof else ', but'} {lack}"
    if subject.expects_proof:
        return f"{result}: a {'proof' if subject.is_query else 'run'} was expected"
    return f"{result}: {_safety(analysis)}" if subject.is_query else result


def _watched(analysis: Analysis, subject: Subject) -> str:
    assert subject.query is not None
    prove = code(f"prove {analysis.goal_text(subject.query)}", 60)
    if subject.proof is not None:
        return f"reached by {prove} {in_steps(analysis.length(subject))}, as expected"
    has_failed = analysis.subjects[subject.query].failed
    return f"not reached by {prove}" if has_failed else f"is for {prove} to reach"


def _safety(analysis: Analysis) -> str:
    if not analysis.properties:
        return "there is no property to break"
    if any(map(_spawns, analysis.spec.program.clauses)):
        return "safe for any number of processes"
    return "safe in every run"


def _spawns(clause: Clause) -> bool:
    """Whether it can fire for ever, and leaves more to be consumed each time."""
    head = linear(clause.head)
    written = written_atoms(clause.body)
    body = total((each.atom, each.count) for each in written if not is_persistent(each.atom))
    return includes(body, head) and body != dict(head)


def _action(analysis: Analysis, subject: Subject) -> Action:
    if subject.state == "pending":
        return "check" if analysis.waiting else "stop"
    if subject.gave_up is None:
        return "show"
    return "run longer" if subject.gave_up.cause == "time" else "check"
