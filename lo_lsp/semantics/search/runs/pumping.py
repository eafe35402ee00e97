"""Predicates that can be had in any number, and so need not be searched for.

One kind is pumped at the start, by a rule that gives back what it reads there, as in
`init o- init | think`. Only a predicate without arguments counts, since a name made later cannot
be pumped before it exists. The other kind is made when needed from plentiful atoms alone, with
any arguments, as in `think o- wait(X)`. This holds for `top` only: pumping leaves atoms behind.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.logic.formulas import Atom, Multiset, Predicate, Term, predicate_of
from lo_lsp.semantics.logic.multisets import Counts, beyond, includes
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.logic.step import Move, ground
from lo_lsp.semantics.logic.terms import is_variable
from lo_lsp.semantics.search.runs.moves import check_length, values_for
from lo_lsp.semantics.search.system import System


class Pump(NamedTuple):
    rule: Rule
    atom: Atom
    at_start: bool


class Pumping:
    def __init__(self, system: System) -> None:
        self._start = system.start
        self._rules = system.all_rules
        self.pumps: dict[Predicate, Pump] = {}
        start = dict(system.start)
        readers: dict[Predicate, list[Rule]] = {}
        pending = [rule for rule in system.rules if len(rule.branches) == 1]
        for rule in pending:
            for atom, _ in rule.head:
                readers.setdefault(predicate_of(atom), []).append(rule)
        for rule in pending:  # Grows as it goes: each new predicate wakes the rules that read it.
            for pump in self._pumps_of(rule, start):
                if self.pumps.setdefault(predicate_of(pump.atom), pump) is pump:
                    pending += readers.get(predicate_of(pump.atom), ())

    def _pumps_of(self, rule: Rule, start: Counts) -> Iterator[Pump]:
        read = self.scarce(rule.head)
        if includes(start, read) and includes(dict(rule.branches[0]), read):
            for atom in beyond(dict(rule.branches[0]), dict(read)):
                arguments = atom[1:]
                free = {part for part in arguments if is_variable(part) and part not in rule.fresh}
                if not arguments or (not read and len(free) == len(arguments)):
                    yield Pump(rule, atom, at_start=bool(read))

    @cached_property
    def system(self) -> System:
        """The system without its plentiful predicates."""
        return System(self.scarce(self._start), [self.without_plentiful(r) for r in self._rules])

    def scarce(self, atoms: Multiset) -> Multiset:
        return tuple([item for item in atoms if predicate_of(item[0]) not in self.pumps])

    def without_plentiful(self, rule: Rule) -> Rule:
        head, branches = self.scarce(rule.head), tuple(map(self.scarce, rule.branches))
        if (head, branches) == (rule.head, rule.branches):
            return rule
        return replace(rule, head=head, branches=branches, whole=rule)

    def restore(self, moves: list[Move], names: Iterator[int], meter: Meter) -> list[Move]:
        """Turn a run without the plentiful atoms into a real one, by pumping what it lacks."""
        while True:
            run, first = self._supply(moves, names, meter)
            if not first:
                return run
            moves = first + run  # These pumps may in turn use up plentiful atoms.

    def _supply(
        self, moves: list[Move], names: Iterator[int], meter: Meter
    ) -> tuple[list[Move], list[Move]]:
        """The moves with pumps among them, and the pumps that must run before them all."""
        run: list[Move] = []
        first: list[Move] = []
        states = [dict(self._start)]
        pending = [Move(move.rule.whole or move.rule, move.values) for move in reversed(moves)]
        while pending:
            meter.tick()
            (rule, values), state = pending[-1], states[-1]
            head = ground(rule.head, values)
            if includes(state, head):
                run.append(pending.pop())
                states.pop()
                for branch in reversed(rule.branches):
                    states.append(_changed(state, head, ground(branch, values)))
                continue
            lacking, copies = next(iter(beyond(dict(head), state).items()))
            rule, atom, at_start = self.pumps[predicate_of(lacking)]
            arguments: dict[Term, Term] = dict(zip(atom[1:], lacking[1:], strict=True))
            if at_start:
                made = dict(rule.branches[0])[atom] - dict(rule.head).get(atom, 0)
                times = -(-copies // made)
                check_length(range(len(first) + times))
                first += [Move(rule, values_for(rule, arguments.get, names)) for _ in range(times)]
                state[lacking] = state.get(lacking, 0) + times * made
            else:
                pending.append(Move(rule, values_for(rule, arguments.get, names)))
                check_length(run)
        return run, first


def _changed(state: Counts, taken: Multiset, given: Multiset) -> Counts:
    state = state.copy()
    for atom, count in given:
        state[atom] = state.get(atom, 0) + count
    for atom, count in taken:
        if left := state.pop(atom) - count:
            state[atom] = left
    return state
