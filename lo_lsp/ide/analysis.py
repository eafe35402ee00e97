"""A spec with all that is known of it. The engine's indexes become names and places here."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count
from typing import Literal

from lo_lsp.ide.derivation import Derivation
from lo_lsp.ide.line_index import LineIndex
from lo_lsp.ide.vacuity import Vacuity
from lo_lsp.ide.wording import code
from lo_lsp.semantics.advice.offers import Advice
from lo_lsp.semantics.advice.watches import watches
from lo_lsp.semantics.evidence import Proof, Refutation
from lo_lsp.semantics.logic.formulas import Multiset
from lo_lsp.semantics.logic.rules import is_target
from lo_lsp.semantics.report import GaveUp, Reach, Report, Status, Verdict
from lo_lsp.syntax.names import name_text
from lo_lsp.syntax.printer import (
    Names,
    Spelling,
    clause_text,
    goal_text,
    multiset_text,
    spelling_of,
    variable_name,
)
from lo_lsp.syntax.source import Span
from lo_lsp.syntax.spec import Origin, Spec

Kind = Literal["goal", "prove", "property", "invariant", "reachable"]
State = Literal["pending", "proved", "refuted", "unknown", "unmarked", "unchecked", "watched"]
"""A `watched` property is one that only a `prove` is meant to reach."""
_STATES: dict[Verdict | Reach, State] = {
    Verdict.PROVABLE: "proved",
    Verdict.UNPROVABLE: "refuted",
    Reach.REACHABLE: "proved",
    Reach.UNREACHABLE: "refuted",
    Reach.UNKNOWN: "unknown",
    Reach.UNMARKED: "unmarked",
    Reach.UNCHECKED: "unchecked",
}
_NO_GOAL = Status(Reach.UNKNOWN, gave_up=GaveUp("limit", "the file has no `goal` to start from"))


@dataclass(frozen=True, slots=True)
class Subject:
    """What a lens stands on, and its result. A reachable property is one that was `proved`."""

    key: str
    kind: Kind
    index: int
    """Of the query or the clause."""
    state: State = "pending"
    query: int | None = None
    proof: Proof | None = None
    refutations: tuple[Refutation, ...] = ()
    gave_up: GaveUp | None = None

    @property
    def is_query(self) -> bool:
        return self.kind in ("goal", "prove")

    @property
    def expects_proof(self) -> bool:
        return self.kind in ("prove", "reachable")

    @property
    def failed(self) -> bool:
        return self.state == ("refuted" if self.expects_proof else "proved")


@dataclass(frozen=True)
class Analysis:
    spec: Spec
    report: Report | None = None
    advice: Advice = field(default_factory=Advice)
    waiting: bool = False
    """With no report: whether the check has yet to be asked for, rather than under way."""

    @cached_property
    def subjects(self) -> list[Subject]:
        """The queries, then the properties, invariants and `reachable` statements."""
        program, report = self.spec.program, self.report
        subjects = []
        for n, query in enumerate(program.queries):
            if report is None:
                subjects.append(Subject(f"goal:{n}", query.kind, n))
                continue
            outcome = report.outcomes[n]
            result = outcome.proof, outcome.refutations, outcome.gave_up
            subjects.append(
                Subject(f"goal:{n}", query.kind, n, _STATES[outcome.verdict], n, *result)
            )
        clauses = enumerate(program.clauses)
        targets = report.statuses if report else [n for n, clause in clauses if is_target(clause)]
        watchers = {watch.clause: watch.query for watch in watches(program)} if report else {}
        numbers = {"property": count(), "reachable": count()}
        for index in targets:
            written = program.clauses[index].kind
            kind: Kind = "property" if written == "clause" else written
            series = "reachable" if kind == "reachable" else "property"
            key = f"{series}:{next(numbers[series])}"
            if report is None:
                subjects.append(Subject(key, kind, index))
                continue
            if index in watchers:
                subjects.append(_watched(Subject(key, kind, index), subjects[watchers[index]]))
                continue
            status = report.statuses[index]
            if kind == "reachable" and status.reach is Reach.UNCHECKED:
                status = _NO_GOAL
            found = status.query, status.proof, status.refutations, status.gave_up
            subjects.append(Subject(key, kind, index, _STATES[status.reach], *found))
        return subjects

    @cached_property
    def properties(self) -> list[int]:
        """The clauses that a `goal` should not reach."""
        return [s.index for s in self.subjects if s.kind == "property" and s.state != "watched"]

    @cached_property
    def is_workflow(self) -> bool:
        """Whether it is a net whose properties are final markings, so that a proof finishes it."""
        return any(self.spec.clauses[index].final for index in self.properties[:1])

    @property
    def failures(self) -> list[Subject]:
        return [subject for subject in self.subjects if subject.failed]

    @property
    def unknowns(self) -> list[Subject]:
        return [subject for subject in self.subjects if subject.state == "unknown"]

    def failure_at(self, span: Span) -> Subject | None:
        """The one that an error with this span is about."""
        return self._failures_by_span.get(span)

    def subject_at(self, offset: int) -> Subject | None:
        """A stated one goes before the implicit goal, which borrows a clause's place."""
        here = [s for s in self.subjects if self.span(s).start <= offset <= self.span(s).end]
        return min(here, key=lambda subject: self.origin(subject).implicit, default=None)

    def origin(self, subject: Subject) -> Origin:
        return (self.spec.queries if subject.is_query else self.spec.clauses)[subject.index]

    def span(self, subject: Subject) -> Span:
        return self.origin(subject).span

    def derivation(self, subject: Subject) -> Derivation | None:
        if subject.proof is None or subject.query is None:
            return None
        if id(subject.proof) not in self._derivations:
            derivation = Derivation(self.spec, subject.query, subject.proof, self.spelling)
            self._derivations[id(subject.proof)] = derivation
        return self._derivations[id(subject.proof)]

    def length(self, subject: Subject) -> int:
        """The steps of its proof that change a state, counted without making the states."""
        ends = self.report.statuses if self.report else ()
        return sum(step.clause not in ends for step in subject.proof.steps) if subject.proof else 0

    def goal_text(self, query: int) -> str:
        names = _names(self.spec.queries[query])
        return goal_text(self.spec.program.queries[query].goal, names, self.spelling)

    def clause_text(self, clause: int) -> str:
        names = _names(self.spec.clauses[clause])
        return clause_text(self.spec.program.clauses[clause], names, self.spelling)

    def head_text(self, clause: int) -> str:
        names = _names(self.spec.clauses[clause])
        return multiset_text(self.spec.program.clauses[clause].head, names, self.spelling)

    def state_text(self, clause: int) -> str:
        """What a clause asks of a state: its head, and its `when`."""
        stated = replace(self.spec.program.clauses[clause], kind="reachable", broadcasts=())
        return clause_text(stated, _names(self.spec.clauses[clause]), self.spelling)

    def fact_text(self, atoms: Multiset) -> str:
        """Short repeats are written out, as people and the paper write them."""
        expand = all(count <= 2 for _, count in atoms)
        return multiset_text(atoms, variable_name, self.spelling, expand)

    def clause_name(self, clause: int) -> str:
        origin = self.spec.clauses[clause]
        if origin.label is None:
            return f"line {self.lines.line_of(origin.span.start) + 1}"
        return name_text(origin.label)

    def clause_phrase(self, clause: int) -> str:
        """The clause as a noun in a sentence."""
        name = self.clause_name(clause)
        return f"the clause on {name}" if self.spec.clauses[clause].label is None else code(name)

    def subject_phrase(self, subject: Subject) -> str:
        if subject.is_query:
            return f"goal {code(self.goal_text(subject.index), 60)}"
        label = self.origin(subject).label
        name = self.state_text(subject.index) if label is None else name_text(label)
        return f"{'state' if subject.kind == 'reachable' else subject.kind} {code(name, 60)}"

    @cached_property
    def lines(self) -> LineIndex:
        return LineIndex(self.spec.text)

    @cached_property
    def spelling(self) -> Spelling:
        return spelling_of(self.spec.text)

    @cached_property
    def vacuity(self) -> Vacuity:
        return Vacuity(self.spec.program)

    @cached_property
    def _failures_by_span(self) -> dict[Span, Subject]:
        return {self.span(subject): subject for subject in self.failures}

    @cached_property
    def _derivations(self) -> dict[int, Derivation]:
        return {}


def _watched(subject: Subject, prove: Subject) -> Subject:
    is_reached = prove.proof and any(step.clause == subject.index for step in prove.proof.steps)
    proof = prove.proof if is_reached else None
    return replace(subject, state="watched", query=prove.index, proof=proof)


def _names(origin: Origin) -> Names:
    return origin.variables.__getitem__
