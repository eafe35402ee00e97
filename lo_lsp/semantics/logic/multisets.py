"""Arithmetic on multisets of atoms, and their canonical form."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import lru_cache

from lo_lsp.semantics.logic.formulas import Atom, Multiset, Term, is_persistent
from lo_lsp.semantics.logic.terms import Substitution, leaves, replace_in, resolve_in

Counts = dict[Atom, int]


def total(items: Iterable[tuple[Atom, int]]) -> Counts:
    counts: Counts = {}
    for atom, count in items:
        counts[atom] = counts.get(atom, 0) + count
    return counts


def size(atoms: Multiset) -> int:
    return sum([count for _, count in atoms])


def linear(atoms: Multiset) -> Multiset:
    """Without the persistent facts."""
    return tuple([item for item in atoms if not is_persistent(item[0])])


def beyond(atoms: Mapping[Atom, int], others: Mapping[Atom, int]) -> Counts:
    """The copies that `atoms` has and `others` lacks."""
    return {atom: n - others.get(atom, 0) for atom, n in atoms.items() if n > others.get(atom, 0)}


def includes(state: Mapping[Atom, int], atoms: Iterable[tuple[Atom, int]]) -> bool:
    for atom, count in atoms:  # noqa: SIM110 - twice as fast as `all`, in the hottest loops.
        if state.get(atom, 0) < count:
            return False
    return True


def resolved(items: Iterable[tuple[Atom, int]], unifier: Substitution) -> Counts:
    return total([(resolve_in(atom, unifier), count) for atom, count in items])


def without_one(atoms: Multiset, atom: Atom) -> Counts:
    return beyond(dict(atoms), {atom: 1})


def variable_uses(atoms: Iterable[tuple[Atom, int]]) -> dict[int, int]:
    """How often each variable occurs, counting every copy."""
    uses: dict[int, int] = {}
    for atom, count in atoms:
        for variable in _numbers(atom):
            uses[variable] = uses.get(variable, 0) + count
    return uses


def renamed(atoms: Multiset, values: Mapping[int, Term]) -> Multiset:
    return tuple([(replace_in(atom, values), count) for atom, count in atoms])


def names_in(state: Multiset) -> set[int]:
    return {name for atom, _ in state for name in _numbers(atom)}


def by_age(state: Multiset) -> Multiset:
    """With its names numbered from -1, the oldest first."""
    ages = {name: -1 - n for n, name in enumerate(sorted(names_in(state), reverse=True))}
    return tuple([(replace_in(a, ages) if _numbers(a) else a, count) for a, count in state])


def canonical(counts: Counts) -> tuple[Multiset, Substitution]:
    """Sort the atoms, and renumber variables from 0 and names from -1, by first occurrence.

    Most multisets that are equal up to renaming come out equal. Nothing relies on all doing so.
    """
    keys = {atom: (outline(atom), count) for atom, count in counts.items()}
    if len(set(keys.values())) == len(keys):
        order = sorted(counts, key=keys.__getitem__)
    else:
        roles: dict[int, list[tuple[tuple[str, int], int]]] = {}
        for atom in sorted(counts, key=keys.__getitem__):
            for position, number in enumerate(_numbers(atom)):
                roles.setdefault(number, []).append((keys[atom], position))
        ranks = {n: rank for rank, n in enumerate(sorted(roles, key=lambda n: sorted(roles[n])))}
        order = sorted(counts, key=lambda atom: (keys[atom], [ranks[n] for n in _numbers(atom)]))
    renaming: Substitution = {}
    for atom in order:
        for number in _numbers(atom):
            if number not in renaming:
                renaming[number] = len(renaming) if number >= 0 else -1 - len(renaming)
    return tuple([(replace_in(atom, renaming), counts[atom]) for atom in order]), renaming


@lru_cache(maxsize=8192)
def _numbers(atom: Atom) -> tuple[int, ...]:
    return tuple(leaf for leaf in leaves(atom) if isinstance(leaf, int))


@lru_cache(maxsize=8192)
def outline(atom: Atom) -> str:
    """The atom with all variables and names alike."""
    return repr(replace_in(atom, dict.fromkeys(_numbers(atom), 0)))
