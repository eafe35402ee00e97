"""The statements that have a result, each with the part of the report that is about it."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import count
from typing import Literal

from lo_lsp.semantics.advice.watches import watches
from lo_lsp.semantics.evidence import Proof, Refutation
from lo_lsp.semantics.logic.formulas import Program
from lo_lsp.semantics.logic.rules import is_target
from lo_lsp.semantics.report import GaveUp, Reach, Report, Status, Verdict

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


def subjects_of(program: Program, report: Report | None) -> list[Subject]:
    """The queries, then the properties, invariants and `reachable` statements."""
    subjects = []
    for n, query in enumerate(program.queries):
        if report is None:
            subjects.append(Subject(f"goal:{n}", query.kind, n))
            continue
        outcome = report.outcomes[n]
        result = outcome.proof, outcome.refutations, outcome.gave_up
        subjects.append(Subject(f"goal:{n}", query.kind, n, _STATES[outcome.verdict], n, *result))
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
        elif index in watchers:
            subjects.append(_watched(key, index, subjects[watchers[index]]))
        else:
            subjects.append(_target(key, kind, index, report.statuses[index]))
    return subjects


def _target(key: str, kind: Kind, index: int, status: Status) -> Subject:
    if kind == "reachable" and status.reach is Reach.UNCHECKED:
        status = _NO_GOAL
    result = status.query, status.proof, status.refutations, status.gave_up
    return Subject(key, kind, index, _STATES[status.reach], *result)


def _watched(key: str, index: int, prove: Subject) -> Subject:
    is_reached = prove.proof and any(step.clause == index for step in prove.proof.steps)
    proof = prove.proof if is_reached else None
    return Subject(key, "property", index, "watched", prove.index, proof)
