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
from lo_lsp.semantics.logic.step import Move, ground, rewrite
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
        states = [self._start]
        pending = [Move(move.rule.whole or move.rule, move.values) for move in reversed(moves)]
        while pending:
            meter.tick()
            move, state = pending[-1], states.pop()
            head = ground(move.rule.head, move.values)
            lacking = next(iter(beyond(dict(head), dict(state))), None)
            if lacking is None:
                run.append(pending.pop())
                for branch in reversed(move.rule.branches):
                    states.append(rewrite(state, head, ground(branch, move.values)))
                continue
            rule, atom, at_start = self.pumps[predicate_of(lacking)]
            arguments: dict[Term, Term] = dict(zip(atom[1:], lacking[1:], strict=True))
            values = values_for(rule, arguments.get, names)
            (first if at_start else pending).append(Move(rule, values))
            states.append(rewrite(state, (), ((lacking, 1),)) if at_start else state)
            check_length(first)
            check_length(run)
        return run, first
