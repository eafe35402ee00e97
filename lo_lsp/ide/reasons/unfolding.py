"""The refutation of a finite spec's net, with the spec's own atoms for the net's places."""

from __future__ import annotations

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


def folded(unfolding: Unfolding) -> Refutation:
    """Only for wording: what cannot be said of whole predicates is left out."""

    def atom(place: Atom) -> Atom:
        return unfolding.atoms[int(str(place[0]).lstrip("?"))]

    def atoms(places: Multiset) -> Multiset:
        return tuple((atom(place), count) for place, count in places)

    def situation(fact: Situation | Multiset) -> Situation:
        if not isinstance(fact, Situation):
            return Situation(atoms(fact))
        return Situation(atoms(fact.atoms), (), tuple(Absence(atom(no[0])) for no in fact.absences))

    net = unfolding.net
    if isinstance(net, Closure | ConditionalClosure):
        bounds = tuple(Bound(atoms(bound.weights), bound.limit) for bound in net.bounds)
        return ConditionalClosure(net.start, net.targets, tuple(map(situation, net.facts)), bounds)
    if isinstance(net, Exhaustion):
        plentiful = (predicate_of(atom((name,))) for name, _ in net.plentiful)
        return replace(net, plentiful=tuple(dict.fromkeys(plentiful)))
    if isinstance(net, StateEquation):
        return replace(net, targets=unfolding.targets, weights=atoms(net.weights))
    return net
