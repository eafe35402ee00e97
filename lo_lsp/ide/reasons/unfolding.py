"""The refutations of a finite spec's net, with the spec's own atoms for the net's places."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from lo_lsp.semantics.evidence import (
    Bound,
    Closure,
    ConditionalClosure,
    Exhaustion,
    Refutation,
    Situation,
    StateEquation,
    Unfolding,
)
from lo_lsp.semantics.logic.formulas import Absence, Atom, Multiset, predicate_of


def folded(unfolding: Unfolding) -> Iterator[Refutation]:
    """Only for wording: what cannot be said of whole predicates is left out."""

    def atom(place: Atom) -> Atom:
        return unfolding.atoms[int(str(place[0]).lstrip("?"))]

    def atoms(places: Multiset) -> Multiset:
        return tuple((atom(place), count) for place, count in places)

    def situation(fact: Situation) -> Situation:
        return Situation(atoms(fact.atoms), (), tuple(Absence(atom(no[0])) for no in fact.absences))

    for part in (unfolding.net,):
        if isinstance(part, Closure | ConditionalClosure):
            facts = tuple(
                situation(f if isinstance(f, Situation) else Situation(f)) for f in part.facts
            )
            bounds = tuple(Bound(atoms(bound.weights), bound.limit) for bound in part.bounds)
            yield ConditionalClosure(unfolding.start, unfolding.targets, facts, bounds)
        elif isinstance(part, Exhaustion):
            plentiful = (predicate_of(atom((name,))) for name, _ in part.plentiful)
            yield replace(part, plentiful=tuple(dict.fromkeys(plentiful)))
        elif isinstance(part, StateEquation):
            yield replace(part, targets=unfolding.targets, weights=atoms(part.weights))
