"""Terms, multisets and the right rules of the sequent calculus, written plainly."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from lo_lsp.semantics.logic.formulas import (
    Absence,
    Atom,
    Broadcast,
    Comparison,
    Copies,
    Forall,
    Goal,
    Multiset,
    Par,
    Term,
    With,
)

Bag = dict[Atom, int]
Values = Mapping[int, Term]
Tick = Callable[[], None]


class Rejected(Exception):
    """The evidence does not show what it claims."""


class Rule(NamedTuple):
    """A clause with the right rules applied to its body."""

    number: int
    head: Bag
    branches: list[Bag]
    variable_count: int
    bound: list[int]
    exact: bool
    comparisons: tuple[Comparison, ...] = ()
    absences: tuple[Absence, ...] = ()
    broadcasts: tuple[Broadcast, ...] = ()


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


def premises(goal: Goal) -> list[Bag]:
    """The atomic sequents that the right rules leave of a goal. `bot` is the empty Par."""
    if isinstance(goal, Copies):
        return [{goal.atom: goal.count}]
    if isinstance(goal, Forall):  # The callers check that its names are fresh.
        return premises(goal.body)
    if isinstance(goal, With):  # Each part gets the whole context. `top` has no part.
        return [sequent for part in goal.parts for sequent in premises(part)]
    if _is_axiom(goal):
        return []
    sequents = [bag((part.atom, part.count) for part in goal.parts if isinstance(part, Copies))]
    for part in goal.parts:
        if not isinstance(part, Copies):
            options = premises(part)
            sequents = [plus(sequent, option) for sequent in sequents for option in options]
    return sequents


def _is_axiom(goal: Goal) -> bool:
    if isinstance(goal, Copies):
        return False
    if isinstance(goal, Forall):
        return _is_axiom(goal.body)
    return (any if isinstance(goal, Par) else all)(map(_is_axiom, goal.parts))


def binders(goal: Goal) -> list[int]:
    if isinstance(goal, Copies):
        return []
    if isinstance(goal, Forall):
        return [*goal.variables, *binders(goal.body)]
    return [variable for part in goal.parts for variable in binders(part)]


def bag(items: Iterable[tuple[Atom, int]]) -> Bag:
    total: Bag = {}
    for atom, count in items:
        total[atom] = total.get(atom, 0) + count
    return total


def checked_bag(atoms: Multiset) -> Bag:
    require(all(count > 0 for _, count in atoms), "a count is not positive")
    return bag(atoms)


def plus(left: Bag, right: Bag) -> Bag:
    return left | {atom: left.get(atom, 0) + count for atom, count in right.items()}


def minus(left: Bag, right: Bag) -> Bag:
    """What `left` has beyond `right`."""
    return {atom: rest for atom, count in left.items() if (rest := count - right.get(atom, 0)) > 0}


def subterms(term: Term) -> Iterator[Term]:
    """The arguments of an atom or a term, at every depth."""
    for argument in term[1:] if isinstance(term, tuple) else ():
        yield argument
        yield from subterms(argument)


def numbers(terms: Iterable[Term]) -> set[int]:
    """The variables (0 and up) and names (below 0) in some terms."""
    return set().union(*map(_numbers, terms))


@lru_cache(maxsize=1 << 14)
def _numbers(term: Term) -> frozenset[int]:
    return frozenset([part for part in (term, *subterms(term)) if isinstance(part, int)])


def put(term: Term, values: Values) -> Term:
    if isinstance(term, tuple):
        return tuple([put(p, values) if isinstance(p, tuple) else values.get(p, p) for p in term])  # type: ignore[arg-type]
    return values.get(term, term) if isinstance(term, int) else term


def put_all(atoms: Bag, values: Values) -> Bag:
    if not values:
        return atoms
    return bag([(put(atom, values), n) for atom, n in atoms.items()])  # type: ignore[misc]


def unifier(left: Term, right: Term, values: Values) -> Values | None:
    """Robinson's unification. No value in the result holds a variable that the result binds."""
    found, pending = dict(values), [(left, right)]
    while pending:
        left, right = pending.pop()
        if isinstance(left, tuple) and isinstance(right, tuple) and len(left) == len(right):
            pending += zip(left[::-1], right[::-1], strict=True)
            continue
        left, right = put(left, found), put(right, found)
        if not (isinstance(left, int) and left >= 0):
            left, right = right, left
        if left == right:
            continue
        if isinstance(left, int) and left >= 0 and left not in _numbers(right):
            found |= {k: put(v, {left: right}) for k, v in found.items() if left in _numbers(v)}
            found[left] = right
        elif isinstance(left, tuple) and isinstance(right, tuple) and len(left) == len(right):
            pending.append((left, right))
        else:
            return None
    return found


def matcher(pattern: Term, term: Term, values: Values) -> Values | None:
    """Values for the pattern's variables alone that make it the term."""
    found, pending = dict(values), [(pattern, term)]
    for part, other in pending:
        if isinstance(part, int) and part >= 0:
            if found.setdefault(part, other) != other:
                return None
        elif isinstance(part, tuple) and isinstance(other, tuple) and len(part) == len(other):
            pending += zip(part, other, strict=True)
        elif part != other:
            return None
    return found


def embeddings(pattern: Bag, state: Bag, tick: Tick) -> Iterator[Values]:
    """Every way in which an instance of the pattern lies within the state."""
    wanted = []
    for atom, count in pattern.items():
        if len(atom) > 1 and max(_numbers(atom), default=-1) >= 0:
            wanted.append((atom, count))
        elif state.get(atom, 0) < count:
            return
    open_atoms = dict(wanted)
    left = minus(state, minus(pattern, open_atoms)) if wanted else state
    pending: list[tuple[int, Values, Bag]] = [(0, {}, left)]
    while pending:
        done, values, left = pending.pop()
        if done == len(wanted):
            yield values
            continue
        tick()
        atom, count = wanted[done]
        for candidate, available in left.items():
            if candidate[0] == atom[0] and available >= count:
                extended = matcher(atom, candidate, values)
                if extended is not None:
                    pending.append((done + 1, extended, left | {candidate: available - count}))


def embeds(pattern: Bag, state: Bag, tick: Tick) -> bool:
    return any(True for _ in embeddings(pattern, state, tick))
