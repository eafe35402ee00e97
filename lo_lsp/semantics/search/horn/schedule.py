"""An order of some firings that is a run, by the real rules."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from lo_lsp.semantics.logic.formulas import Atom, Multiset, Term
from lo_lsp.semantics.logic.multisets import beyond
from lo_lsp.semantics.logic.step import Move, ground
from lo_lsp.semantics.logic.terms import is_ground, replace_in, variables_of
from lo_lsp.semantics.search.horn.habits import Habits, parts
from lo_lsp.semantics.search.horn.supply import Supply
from lo_lsp.semantics.search.question import Question

DETOURS_A_MOVE = 4
"""How many points the search for an order may visit, for each move to be placed."""


class _Planned(NamedTuple):
    """A move whose values have a variable for each name that is yet to be made."""

    move: Move
    needs: frozenset[Atom]
    gives: frozenset[Atom]
    is_harmless: bool
    """Whether it keeps no other move from firing."""


class _Point(NamedTuple):
    state: Multiset
    order: tuple[_Planned, ...]
    moves: list[Move]
    """With those that copy atoms and handle tuples."""
    names: dict[int, Term]
    given: frozenset[Atom]
    """The parts of every atom that has been held."""


class Schedule:
    def __init__(self, question: Question) -> None:
        self._question = question
        self._habits = question.system.derived(Habits)
        start = question.system.start
        self._start = _Point(start, (), [], {}, self._parts(dict(start)))

    def run(self, moves: Sequence[Move], repeats: int) -> list[Move] | None:
        """A move that makes no name may be taken up to `repeats` times."""
        self._question.meter.tick(12 * len(moves))
        sees_rest = any(rule.branches and (rule.absences or rule.broadcasts) for rule, _ in moves)
        times: dict[_Planned, int] = {}
        for move in sorted(moves, key=lambda move: bool(move.rule.branches)):
            planned = self._planned(move, sees_rest)
            is_enough = move.rule.fresh or all(map(self._habits.is_copied, planned.gives))
            is_once = is_enough and planned.is_harmless
            times[planned] = 1 if is_once else times.get(planned, 0) + repeats
        points = self._reached(self._start, list(times), tuple(times.values()), set())
        for point in islice(points, DETOURS_A_MOVE * sum(times.values())):
            if not point.order[-1].move.rule.branches:
                return (self._replayed(_just_in_time(point.order)) or point).moves
        return None

    def _reached(
        self, point: _Point, plan: list[_Planned], left: tuple[int, ...], seen: set[tuple[int, ...]]
    ) -> Iterator[_Point]:
        """Depth first. A harmless move that can be taken has no need of an alternative."""
        self._question.meter.tick(1 + len(plan) // 8)
        ready = [n for n, planned in enumerate(plan) if left[n] and planned.needs <= point.given]
        for index in sorted(ready, key=lambda n: not plan[n].is_harmless):
            rest = (*left[:index], left[index] - 1, *left[index + 1 :])
            if rest not in seen and (after := self._after(point, plan[index])):
                seen.add(rest)
                yield after
                yield from self._reached(after, plan, rest, seen)
                if plan[index].is_harmless:
                    return

    def _replayed(self, order: Sequence[_Planned]) -> _Point | None:
        point: _Point | None = self._start
        for planned in order:
            point = point and self._after(point, planned)
        return point

    def _after(self, point: _Point, planned: _Planned) -> _Point | None:
        rule, values = planned.move
        unmade = variables_of([values[variable] for variable in rule.fresh])
        if any(name in point.names for name in unmade):
            return None
        names = point.names | dict(zip(unmade, self._question.names, strict=False))
        move = Move(rule, replace_in(values, names))
        supply = Supply(point.state, self._habits, self._question.meter)
        if variables_of(move.values) or not supply.fire(move, {}):
            return None
        given = point.given | planned.gives
        if rule.broadcasts:
            given |= self._with_variables(supply.state, names)
        moves = point.moves + supply.moves
        return _Point(supply.state, (*point.order, planned), moves, names, given)

    def _with_variables(self, state: Multiset, names: dict[int, Term]) -> frozenset[Atom]:
        back: dict[int, Term] = {n: variable for variable, n in names.items() if isinstance(n, int)}
        return self._parts({replace_in(atom, back): copies for atom, copies in state})

    def _planned(self, move: Move, sees_rest: bool) -> _Planned:
        rule, values = move
        head = dict(ground(rule.head, values))
        body = dict(ground(rule.branches[0], values)) if rule.branches else head
        takes = not all(map(self._habits.is_lasting, beyond(head, body)))
        is_harmless = not rule.branches or not (takes or sees_rest)
        return _Planned(move, self._parts(head), self._parts(beyond(body, head)), is_harmless)

    def _parts(self, atoms: dict[Atom, int]) -> frozenset[Atom]:
        return frozenset(part for atom in atoms for part in parts(atom, self._habits.tuples))


def _just_in_time(order: Sequence[_Planned]) -> list[_Planned]:
    """As a person would tell the run: each harmless move just before the first that needs it."""
    givers: list[list[int]] = []
    depths: list[int] = []
    first: dict[Atom, int] = {}
    for index, planned in enumerate(order):
        givers.append(sorted({first[atom] for atom in planned.needs if atom in first}))
        depths.append(1 + max([depths[giver] for giver in givers[index]], default=0))
        first = dict.fromkeys(planned.gives, index) | first
    told: dict[int, _Planned] = {}

    def tell(index: int) -> None:
        for giver in sorted(givers[index], key=lambda giver: -depths[giver]):
            if giver not in told:
                tell(giver)
        told[index] = order[index]

    for index, planned in enumerate(order):
        sets_up = all(is_ground(atom) for atom, _ in planned.move.rule.head)
        if sets_up or not planned.is_harmless or index == len(order) - 1:
            tell(index)
    return list(told.values())
