"""An order of some firings that is a run, by the real rules."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from lo_lsp.semantics.logic.formulas import Atom, Multiset, Term
from lo_lsp.semantics.logic.multisets import beyond
from lo_lsp.semantics.logic.step import Move, ground
from lo_lsp.semantics.logic.terms import replace_in, variables_of
from lo_lsp.semantics.search.horn.habits import Habits, parts
from lo_lsp.semantics.search.horn.supply import Supply
from lo_lsp.semantics.search.horn.translation import START, Translation, written_symbol
from lo_lsp.semantics.search.question import Question

MOST_DEAD_ENDS = 40


class _Planned(NamedTuple):
    """A move whose names are still variables."""

    move: Move
    needs: frozenset[Atom]
    gives: frozenset[Atom]
    is_harmless: bool
    """Whether it keeps no other move from firing."""
    times: int


class _Point(NamedTuple):
    state: Multiset
    moves: list[Move]
    names: dict[int, Term]
    given: frozenset[Atom]
    """The parts of every atom that has been held."""
    left: tuple[int, ...]
    """How often each planned move may still fire."""


class Schedule:
    def __init__(self, question: Question, translation: Translation) -> None:
        self._question = question
        self._translation = translation
        self._habits = question.system.derived(Habits)
        self._variables: dict[Term, int] = {}
        self._chosen: dict[Term, Term] = {}

    def run(self, firings: Sequence[Atom], repeats: int = 1) -> list[Move] | None:
        """A firing that makes no name may be used `repeats` times."""
        moves: dict[Move, int] = {}
        for firing in firings:
            if firing[-1] != START:
                rule = self._translation.rules[int(str(firing[0]))]
                move = Move(rule, tuple(map(self._value, firing[1:-1])))
                moves[move] = 1 if rule.fresh else moves.get(move, 0) + repeats
        self._question.meter.tick(12 * len(moves))
        tests_absence = any(r.branches and (r.absences or r.broadcasts) for r, _ in moves)
        plan = [self._planned(move, times, tests_absence) for move, times in moves.items()]
        return self._ordered(sorted(plan, key=lambda planned: bool(planned.move.rule.branches)))

    def _ordered(self, plan: list[_Planned]) -> list[Move] | None:
        start, dead_ends = self._question.system.start, 0
        pending = [_Point(start, [], {}, self._parts(start), tuple([p.times for p in plan]))]
        seen = set()
        while pending and dead_ends < MOST_DEAD_ENDS:
            point, options = pending.pop(), []
            self._question.meter.tick(1 + len(plan) // 8)
            ready = [n for n, p in enumerate(plan) if point.left[n] and p.needs <= point.given]
            for index in sorted(ready, key=lambda n: not plan[n].is_harmless):
                after = self._after(point, plan[index], index)
                if after is not None and not plan[index].move.rule.branches:
                    return after.moves
                if after is not None and (key := (after.left, bool(after.state))) not in seen:
                    seen.add(key)
                    options.append(after)
                    if plan[index].is_harmless:
                        break
            dead_ends += not options
            pending += reversed(options)
        return None

    def _after(self, point: _Point, planned: _Planned, index: int) -> _Point | None:
        rule, values = planned.move
        unmade = [values[variable] for variable in rule.fresh]
        if any(name in point.names for name in unmade):
            return None
        names = point.names | dict(zip(variables_of(unmade), self._question.names, strict=False))
        values = replace_in(values, names)
        if variables_of(values):
            return None
        supply = Supply(point.state, self._habits, self._question.meter)
        if not supply.fire(Move(rule, values), {}):
            return None
        left = (*point.left[:index], point.left[index] - 1, *point.left[index + 1 :])
        return _Point(
            supply.state, point.moves + supply.moves, names, point.given | planned.gives, left
        )

    def _planned(self, move: Move, times: int, tests_absence: bool) -> _Planned:
        rule, values = move
        head = ground(rule.head, values)
        body = ground(rule.branches[0], values) if rule.branches else head
        takes = not all(map(self._habits.is_lasting, beyond(dict(head), dict(body))))
        is_harmless = not rule.branches or not (takes or tests_absence)
        needs = frozenset() if tests_absence else self._parts(head)
        return _Planned(move, needs, self._parts(body), is_harmless, times)

    def _parts(self, atoms: Multiset) -> frozenset[Atom]:
        return frozenset(part for atom, _ in atoms for part in parts(atom, self._habits.tuples))

    def _value(self, term: Term) -> Term:
        """A value that nothing fixes is an old name, and a name to be made is a variable."""
        if isinstance(term, str):
            return term
        if isinstance(term, int):
            if term not in self._chosen:
                self._chosen[term] = next(self._question.names)
            return self._chosen[term]
        if (symbol := written_symbol(term[0])) is not None:
            return symbol, *map(self._value, term[1:])
        if term[-1] == START:
            return self._translation.start_names[int(str(term[0]).split()[-1])]
        return self._variables.setdefault((term[0], term[-1]), len(self._variables))
