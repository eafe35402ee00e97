"""A Petri net as every reader gives it, and its reading as an LO program."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import chain
from typing import NamedTuple, TypeAlias, overload

from lo_lsp.semantics.logic.formulas import (
    ONE,
    TOP,
    Atom,
    Clause,
    Copies,
    Goal,
    Par,
    Program,
    Query,
)
from lo_lsp.syntax.limits import MAX_COUNT
from lo_lsp.syntax.source import Span
from lo_lsp.syntax.spec import Origin, Spec

Marking: TypeAlias = dict[str, int]
"""The places that hold tokens, each with how many."""
Transition: TypeAlias = tuple[Marking, Marking]
"""What it takes, and what it gives."""


class Target(NamedTuple):
    marking: Marking
    exact: bool
    """Whether the marking must be reached, and not just covered."""


@dataclass(frozen=True, slots=True)
class Net:
    text: str
    places: Sequence[str]
    transitions: Sequence[Transition]
    targets: Sequence[Target]
    origin: Callable[[int], Origin]
    """Where a transition or a target was written. The targets are numbered on from the others."""
    initial: Marking
    initial_span: Span
    unbounded: Sequence[str] = ()
    """The places that may start with any number of tokens beyond those of `initial`."""


def spec_of(net: Net) -> Spec:
    """One clause for each transition and target, in order, then any that build the start."""
    # Equal atoms are one object, which saves a large net most of its time and memory.
    copies = cache(lambda place, count: Copies((place,), count))
    counted = cache(lambda place, count: (copies(place, 1).atom, count))

    def head(marking: Marking) -> tuple[tuple[Atom, int], ...]:
        return tuple(map(counted, marking, marking.values()))

    def body(marking: Marking) -> Goal:
        parts = tuple(map(copies, marking, marking.values()))
        return parts[0] if len(parts) == 1 else Par(parts)

    clauses = [Clause(head(taken), body(given)) for taken, given in net.transitions]
    clauses += [Clause(head(marking), ONE if exact else TOP) for marking, exact in net.targets]
    written = len(clauses)

    start, labels = net.initial, []
    if pumped := _places_to_pump(net):
        # A transition may fire while the control atom is still there. That reaches nothing new:
        # it could fire just as well afterwards, and no exact target holds the control atom.
        control = distinct([*(place for place in net.places if "init" in place), "init"])[-1]
        start = {control: 1}
        clauses += [Clause(head(start), body({control: 1, place: 1})) for place in pumped]
        clauses.append(Clause(head(start), body(net.initial)))
        labels = [*(f"add_{place}" for place in pumped), "start"]

    def origin(index: int) -> Origin:
        if index < written:
            return net.origin(index)
        return Origin(net.initial_span, labels[index - written])

    program = Program(tuple(clauses), (Query(body(start)),))
    return Spec(net.text, program, _Origins(len(clauses), origin), [Origin(net.initial_span)])


def _places_to_pump(net: Net) -> Sequence[str]:
    """Extra tokens matter only where something takes or asks for them, or counts them all."""
    if not net.unbounded or any(target.exact for target in net.targets):
        return net.unbounded
    idle = set(net.unbounded)
    for marking, _ in chain(net.transitions, net.targets):
        idle.difference_update(marking)
        if not idle:
            break
    return [place for place in net.unbounded if place not in idle]


def distinct(names: Sequence[str]) -> list[str]:
    """The same names, with `_2`, `_3` and so on after those that came before."""
    written, last_suffix, result = set(names), dict[str, int](), []
    for name in names:
        if name in last_suffix:
            last_suffix[name] += 1
            while f"{name}_{last_suffix[name]}" in written:
                last_suffix[name] += 1
            result.append(f"{name}_{last_suffix[name]}")
        else:
            last_suffix[name] = 1
            result.append(name)
    return result


def token_count(digits: str) -> int | None:
    """None for a count that is over the limit."""
    digits = digits.lstrip("0") or "0"
    return count if len(digits) < 20 and (count := int(digits)) <= MAX_COUNT else None


class _Origins(Sequence[Origin]):
    """Made on demand: a check looks at a few origins among tens of thousands."""

    def __init__(self, count: int, origin: Callable[[int], Origin]) -> None:
        self._indexes = range(count)
        self._origin = origin

    def __len__(self) -> int:
        return len(self._indexes)

    @overload
    def __getitem__(self, index: int) -> Origin: ...
    @overload
    def __getitem__(self, index: slice) -> list[Origin]: ...
    def __getitem__(self, index: int | slice) -> Origin | list[Origin]:
        if isinstance(index, slice):
            return list(map(self._origin, self._indexes[index]))
        return self._origin(self._indexes[index])
