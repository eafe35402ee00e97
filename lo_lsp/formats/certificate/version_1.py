"""Version 1, which has three kinds of refutation, and in which no `?` marks a predicate."""

from __future__ import annotations

from dataclasses import replace

from lo_lsp.formats.certificate.refutations import KINDS, read_refutation
from lo_lsp.formats.json_tree import Node
from lo_lsp.semantics.evidence import Bound, Closure, Exhaustion, Refutation, StateEquation
from lo_lsp.semantics.logic.formulas import Multiset, Predicate, predicate_name


def read_version_1(node: Node) -> Refutation:
    refutation = _migrated(read_refutation(node, KINDS[:3]))
    assert refutation is not None
    return refutation


def fits_version_1(refutation: Refutation) -> bool:
    return _migrated(refutation) == refutation


def _migrated(old: Refutation) -> Refutation | None:
    match old:
        case Closure():
            facts = tuple(map(_atoms, old.facts))
            bounds = tuple(Bound(_atoms(bound.weights), bound.limit) for bound in old.bounds)
            return replace(old, facts=facts, bounds=bounds, absent=_predicates(old.absent))
        case Exhaustion():
            states = tuple(map(_atoms, old.states))
            return replace(old, states=states, plentiful=_predicates(old.plentiful))
        case StateEquation():
            return replace(old, weights=_atoms(old.weights))
    return None


def _atoms(atoms: Multiset) -> Multiset:
    return tuple([((predicate_name(str(atom[0])), *atom[1:]), count) for atom, count in atoms])


def _predicates(predicates: tuple[Predicate, ...]) -> tuple[Predicate, ...]:
    return tuple((predicate_name(name), arity) for name, arity in predicates)
