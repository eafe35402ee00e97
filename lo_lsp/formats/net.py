"""A Petri net as every reader gives it, and its reading as an LO program."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import repeat
from typing import NamedTuple, overload

from lo_lsp.formats.errors import FormatError
from lo_lsp.formats.transitions import Case, Marking, OverLimit, Splitter, Transition
from lo_lsp.semantics.logic.formulas import (
    ONE,
    TOP,
    Absence,
    Broadcast,
    Clause,
    Copies,
    Goal,
    Multiset,
    One,
    Par,
    Program,
    Query,
    predicate_name,
)
from lo_lsp.syntax.limits import MAX_COUNT
from lo_lsp.syntax.source import Span
from lo_lsp.syntax.spec import Origin, Spec


class Net(NamedTuple):
    text: str
    places: Sequence[str]
    transitions: Sequence[Transition]
    targets: Sequence[Transition]
    """Each is reached where it could fire."""
    origin: Callable[[int], Origin]
    """Where a transition or a target was written. The targets are numbered on from the others."""
    initial: Marking
    initial_span: Span
    spare: Mapping[str, int | None] = {}
    """How many tokens a place may start with beyond those of `initial`. None is any number."""


def spec_of(net: Net) -> Spec:
    """The clauses of each transition and target, in order, then any that build the start."""
    return _Reading(net).spec()


class _Reading:
    def __init__(self, net: Net) -> None:
        self.net = net
        # Equal atoms are one object, which saves a large net most of its time and memory.
        atom = self.atom = cache(lambda place: (predicate_name(place),))
        self.copies = cache(lambda place, count: Copies(atom(place), count))
        self.counted = cache(lambda place, count: (atom(place), count))
        self.absence = cache(lambda place: Absence(atom(place)))
        self.cases: list[Case] = []
        self.endings: list[Goal | One | None] = []
        self.written: list[int] = []
        """For each case, the number of its transition or target."""
        self.has_one = ONE in map(self.ending, net.targets)
        splitter = Splitter()
        for number, transition in enumerate([*net.transitions, *net.targets]):
            ending = None if number < len(net.transitions) else self.ending(transition)
            try:
                cases = splitter.cases(transition)
            except OverLimit as limit:
                message = f"This {'rule' if ending is None else 'target'} {limit}."
                raise FormatError("net-limit", message, net.text, net.origin(number).span) from None
            self.cases += cases
            self.endings += [ending] * len(cases)
            self.written += [number] * len(cases)

    def ending(self, target: Transition) -> Goal | One:
        return ONE if target.most and len(target.most) == len(self.net.places) else TOP

    def spec(self) -> Spec:
        net, spare = self.net, self.spare_that_matters()
        start, set_up = self.set_up(spare) if spare else (net.initial, {})
        control = list(set_up["start"].taken) if spare else []
        clauses = list(map(self.clause, self.cases, self.endings, repeat(control)))
        clauses += [self.clause(case, None, []) for case in set_up.values()]
        written, labels = self.written, list(set_up)

        def origin(index: int) -> Origin:
            if index >= len(written):
                return Origin(net.initial_span, labels[index - len(written)])
            whole, case = net.origin(written[index]), index - bisect_left(written, written[index])
            return replace(whole, label=f"{whole.label}_{case + 1}") if case else whole

        program = Program(tuple(clauses), (Query(self.body(start)),))
        return Spec(net.text, program, _Origins(len(clauses), origin), [Origin(net.initial_span)])

    def spare_that_matters(self) -> Mapping[str, int | None]:
        """Extra tokens help only where something takes or moves them, or counts them all."""
        idle = set() if self.has_one else set(self.net.spare)
        for case in self.cases:
            if not idle:
                break
            idle.difference_update(case.taken, case.moved)
        return {place: most for place, most in self.net.spare.items() if place not in idle}

    def set_up(self, spare: Mapping[str, int | None]) -> tuple[Marking, dict[str, Case]]:
        """The goal, and by label the rules that make each initial marking from it."""
        wanted = ["init", *(f"{place}_spare" for place, most in spare.items() if most)]
        names = iter(distinct([*self.net.places, *wanted])[-len(wanted) :])
        control = next(names)
        start, rules = {control: 1}, {}
        for place, most in spare.items():
            stock = {next(names): 1} if most else {}
            start |= dict.fromkeys(stock, most or 0)
            rules[f"add_{place}"] = Case({control: 1} | stock, {control: 1, place: 1})
            if stock and self.has_one:
                rules[f"skip_{place}"] = Case({control: 1} | stock, {control: 1})
        return start, rules | {"start": Case({control: 1}, self.net.initial)}

    def clause(self, case: Case, ending: Goal | One | None, control: list[str]) -> Clause:
        """A plain clause may fire while the `control` atom is there: it could just as well later.

        One that looks at the whole marking must wait until the marking is whole.
        """
        taken, given, emptied, moved = case
        head, body = self.multiset(taken), self.body(given) if ending is None else ending
        if not (emptied or moved) or ending is ONE:
            return Clause(head, body)
        absences = tuple(map(self.absence, [*emptied, *control]))
        broadcasts = tuple(Broadcast(self.atom(p), self.multiset(to)) for p, to in moved.items())
        return Clause(head, body, absences=absences, broadcasts=broadcasts)

    def multiset(self, marking: Marking) -> Multiset:
        return tuple(map(self.counted, marking, marking.values()))

    def body(self, marking: Marking) -> Goal:
        parts = tuple(map(self.copies, marking, marking.values()))
        return parts[0] if len(parts) == 1 else Par(parts)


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
