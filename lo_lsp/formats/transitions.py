"""A transition that may test, reset and transfer, and the cases that it takes to say it in LO.

A head asks for at least so many tokens, `no` makes that exactly so many, and `each` deals with the
tokens beyond the head. So an upper bound is one case for each count that it allows.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from itertools import product
from math import prod
from typing import NamedTuple, TypeAlias

from lo_lsp.syntax.limits import MAX_COUNT

MAX_CASE_ITEMS = 1_000_000
"""About how many atoms the splitting of transitions may add to a net."""
_TOO_MANY = f"gives more than the limit of {MAX_COUNT:,} tokens"

Marking: TypeAlias = dict[str, int]
"""Places, each with a number of tokens."""


class Transition(NamedTuple):
    """It fires from markings between `least` and `most`, unless a place would go below zero."""

    least: Marking
    change: Marking
    """What is added, or taken, after the tokens have moved."""
    most: Mapping[str, int] = {}
    moved: Mapping[str, Marking] = {}
    """What each token of a place becomes: for a reset, nothing. Other places keep theirs."""


class Case(NamedTuple):
    """`taken o- given when no ... each ...`."""

    taken: Marking
    given: Marking
    emptied: Iterable[str] = ()
    """The places that may hold no more than is taken."""
    moved: Mapping[str, Marking] = {}


class OverLimit(Exception):
    """The argument ends a sentence about the transition."""


class Splitter:
    """Splits the transitions of one net, within one limit for them all."""

    def __init__(self) -> None:
        self._items_left = MAX_CASE_ITEMS

    def cases(self, transition: Transition) -> list[Case]:
        least, change, most, moved = transition
        if not most and not moved:
            return [_plain(least, change)]
        size = sum(map(len, (*transition, *moved.values())))
        sources: dict[str, Marking] = {}
        for place, into in moved.items():
            for other, count in into.items():
                sources.setdefault(other, {})[place] = count
        debts = {place: -count for place, count in change.items() if count < 0}
        shared = {place: None for place in debts if place in moved or place in sources}
        heads = [_plain(least, {p: -n for p, n in debts.items() if p not in shared}).taken]
        for place in shared:
            payers = ({} if place in moved else {place: 1}) | sources.get(place, {})
            self._spend(len(heads) * size)
            paid = (self._paying(head, debts[place], payers, size) for head in heads)
            heads = [head for part in paid for head in part]
        bounded = (part for head in heads for part in self._bounded(head, most, size))
        rest = {place: into for place, into in moved.items() if place not in most}
        distinct = {frozenset(head.items()): head for head in bounded}
        return [Case(head, _after(head, transition), most, rest) for head in distinct.values()]

    def _paying(self, head: Marking, debt: int, payers: Marking, size: int) -> Iterator[Marking]:
        """Each way to add tokens to the head until its `payers` bring in `debt` tokens."""
        debt -= sum([rate * head.get(place, 0) for place, rate in payers.items()])
        pending = [(head, debt)]
        for number, (place, rate) in enumerate(payers.items(), 1):
            yield from (head for head, debt in pending if debt <= 0)
            owing, pending = [item for item in pending if item[1] > 0], []
            for head, debt in owing:
                enough = -(-debt // rate)
                shares = range(enough, -1 if number < len(payers) else enough - 1, -1)
                self._spend((len(shares) - 1) * size)
                pending += [(_plus(head, [(place, n)]), debt - n * rate) for n in shares]
        yield from (head for head, debt in pending if debt <= 0)

    def _bounded(self, head: Marking, most: Mapping[str, int], size: int) -> Iterator[Marking]:
        ranges = [range(bound - head.get(place, 0) + 1) for place, bound in most.items()]
        if all(ranges):
            several = [len(counts) for counts in ranges if len(counts) > 1]
            self._spend((prod(several[: MAX_CASE_ITEMS.bit_length()]) - 1) * size)
            yield from (_plus(head, zip(most, more, strict=True)) for more in product(*ranges))

    def _spend(self, items: int) -> None:
        self._items_left -= items
        if self._items_left < 0:
            raise OverLimit(
                "takes a clause for each count that it allows, and those of the net are over "
                f"the limit of {MAX_CASE_ITEMS:,} atoms"
            )


def _plain(least: Marking, change: Marking) -> Case:
    """Most transitions are, and a large net has tens of thousands."""
    taken = {p: n for p, n in least.items() if n} if 0 in least.values() else least.copy()
    given = taken.copy()
    for place, more in change.items():
        count = given.pop(place, 0) + more
        if count > MAX_COUNT:
            raise OverLimit(_TOO_MANY)
        if count > 0:
            given[place] = count
        elif count < 0:  # A place cannot go below zero, whatever the guard asks for.
            taken[place] = -more
    return Case(taken, given)


def _after(head: Marking, transition: Transition) -> Marking:
    moved = (
        (other, count * copies)
        for place, count in head.items()
        for other, copies in transition.moved.get(place, {place: 1}).items()
    )
    after = _plus({}, [*moved, *transition.change.items()])
    if max(after.values(), default=0) > MAX_COUNT:
        raise OverLimit(_TOO_MANY)
    return after


def _plus(marking: Marking, more: Iterable[tuple[str, int]]) -> Marking:
    total = marking.copy()
    for place, count in more:
        total[place] = total.get(place, 0) + count
    return {place: count for place, count in total.items() if count}
