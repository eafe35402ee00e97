"""A derivation as the Python API gives it. A state maps each atom, as text, to its count."""

from __future__ import annotations

from dataclasses import dataclass

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.derivation import Derivation, change
from lo_lsp.semantics.logic.formulas import Multiset

State = dict[str, int]


@dataclass(frozen=True, slots=True)
class TraceStep:
    rule: str
    """Its label, or "line 7"."""
    line: int
    values: dict[str, str]
    """Of the rule's named variables."""
    parent: int | None
    """The index of the step before, or None for a first step. Only `&` makes a trace a tree."""
    before: State
    read: State
    """What the head needs and leaves in place. For a property, the atoms that fit it."""
    taken: State
    given: tuple[State, ...]
    """One for each branch, and so none for a property, which ends its branch."""
    after: tuple[State, ...]


@dataclass(frozen=True, slots=True)
class Trace:
    starts: tuple[State, ...]
    """One for each branch of the goal."""
    steps: tuple[TraceStep, ...]


def plain_trace(analysis: Analysis, derivation: Derivation) -> Trace:
    def state(atoms: Multiset) -> State:
        return {derivation.atom(atom): count for atom, count in atoms}

    steps = []
    for firing, _, _ in derivation.steps:
        taken, read, given = change(firing.consumed, firing.produced)
        origin = analysis.spec.clauses[firing.clause]
        values = zip(origin.variables, firing.values, strict=False)
        steps.append(
            TraceStep(
                rule=origin.label or analysis.clause_name(firing.clause),
                line=analysis.lines.place_of(origin.span.start)[0],
                values={name: derivation.term(value) for name, value in values if name != "_"},
                parent=firing.parent,
                before=state(firing.before),
                read=state(read),
                taken=state(taken),
                given=tuple(map(state, given)),
                after=tuple(map(state, firing.after)),
            )
        )
    return Trace(tuple(map(state, derivation.starts)), tuple(steps))
