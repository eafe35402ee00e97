"""One step on a ground state: the head, `when`, `each`, and then the body.

The forward search, traces and play all take it from here. The kernel has its own.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from lo_lsp.semantics.logic.formulas import (
    Absence,
    Atom,
    Comparison,
    Multiset,
    Term,
    is_persistent,
)
from lo_lsp.semantics.logic.multisets import linear, total
from lo_lsp.semantics.logic.order import all_true, is_true
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.logic.terms import instance, match, replace_in


class Move(NamedTuple):
    """A rule with a ground term for each of its variables."""

    rule: Rule
    values: tuple[Term, ...]


class Rewriting(NamedTuple):
    """What an `each` did to every copy of an atom."""

    atom: Atom
    copies: int
    into: Multiset
    """For one copy."""


class Lacking(NamedTuple):
    atoms: Multiset


class Blocked(NamedTuple):
    absence: Absence
    by: Atom


class LeftOver(NamedTuple):
    """What keeps a state from being exactly the head of `one`."""

    atoms: Multiset


Obstacle = Lacking | Comparison | Blocked | LeftOver


def ground(atoms: Multiset, values: Sequence[Term]) -> Multiset:
    if not values:
        return atoms
    counts = total([(instance(atom, values), count) for atom, count in atoms])
    if len(counts) == len(atoms):
        return tuple(counts.items())
    return tuple([(atom, 1 if is_persistent(atom) else n) for atom, n in counts.items()])


def rewrite(state: Multiset, consumed: Multiset, produced: Multiset) -> Multiset:
    """Atoms keep their order, so that a reader can follow them. Persistent facts stay, once."""
    counts = dict(state)
    for atom, count in consumed:
        counts[atom] -= 0 if is_persistent(atom) else count
    for atom, count in produced:
        counts[atom] = 1 if is_persistent(atom) else counts.get(atom, 0) + count
    return tuple([item for item in counts.items() if item[1]])


def obstacle(move: Move, state: Multiset) -> Obstacle | None:
    """The first thing that forbids the move, if anything does."""
    rule, counts = move.rule, dict(state)
    head = ground(rule.head, move.values)
    if lacking := [(a, n - counts.get(a, 0)) for a, n in head if n > counts.get(a, 0)]:
        return Lacking(tuple(lacking))
    values = dict(enumerate(move.values))
    for comparison in rule.comparisons:
        if not is_true(comparison, values):
            return comparison
    rest = rewrite(state, head, ()) if rule.absences or rule.exact else ()
    for absence in rule.absences:
        for atom in fitting(absence, values, rest):
            return Blocked(absence, atom)
    if rule.exact and (left := linear(rest)):
        return LeftOver(left)
    return None


def fitting(
    absence: Absence, values: dict[int, Term], atoms: Iterable[tuple[Atom, int]]
) -> Iterator[Atom]:
    name = absence.atom[0]
    for atom, _ in atoms:
        found = match(absence.atom, atom, values) if atom[0] == name else None
        if found is not None and all_true(absence.comparisons, found):
            yield atom


def rewritings(move: Move, state: Multiset) -> list[Rewriting]:
    """For each atom of the rest that fits an `each`, what the first such makes of it."""
    if not move.rule.broadcasts:
        return []
    values, made = dict(enumerate(move.values)), []
    for atom, copies in rewrite(state, ground(move.rule.head, move.values), ()):
        for broadcast in move.rule.broadcasts:
            found = match(broadcast.atom, atom, values)
            if found is not None and all_true(broadcast.comparisons, found):
                made.append(Rewriting(atom, copies, _filled(broadcast.body, found)))
                break
    return made


def successors(move: Move, state: Multiset) -> list[Multiset]:
    """The state of each branch after a move that nothing forbids."""
    rule, values = move
    taken = ground(rule.head, values)
    sent: Multiset = ()
    for atom, copies, into in rewritings(move, state):
        taken += ((atom, copies),)
        sent += tuple([(made, copies * count) for made, count in into])
    return [rewrite(state, taken, sent + ground(branch, values)) for branch in rule.branches]


def _filled(atoms: Multiset, values: Mapping[int, Term]) -> Multiset:
    return tuple(total([(replace_in(atom, values), count) for atom, count in atoms]).items())
