"""A spec with all that is known of it. The engine's indexes become names and places here."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

from lo_lsp.ide.line_index import LineIndex
from lo_lsp.ide.subjects import Subject as Subject
from lo_lsp.ide.subjects import subjects_of
from lo_lsp.ide.vacuity import Vacuity
from lo_lsp.ide.wording import code
from lo_lsp.semantics.advice.offers import Advice
from lo_lsp.semantics.logic.formulas import Multiset
from lo_lsp.semantics.report import Report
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

if TYPE_CHECKING:
    from lo_lsp.ide.derivation import Derivation


@dataclass(frozen=True)
class Analysis:
    spec: Spec
    report: Report | None = None
    advice: Advice = field(default_factory=Advice)
    waiting: bool = False
    """With no report: whether the check has yet to be asked for, rather than under way."""

    @cached_property
    def subjects(self) -> list[Subject]:
        return subjects_of(self.spec.program, self.report)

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
            from lo_lsp.ide.derivation import Derivation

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


def _names(origin: Origin) -> Names:
    return origin.variables.__getitem__
