"""A system with only a few fresh names to give out, as a Petri net.

Most bugs need few names, and in the net the state equation tells one name from another, which the
counting abstraction cannot. A run of the net is a run of the system. That the net has none shows
nothing.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.fixpoint.subsumption import Fact
from lo_lsp.semantics.logic.formulas import Atom, Multiset, Term
from lo_lsp.semantics.logic.rules import Rule, free_variables
from lo_lsp.semantics.logic.step import Move, ground
from lo_lsp.semantics.logic.terms import Substitution, leaves
from lo_lsp.semantics.search.runs.moves import values_for
from lo_lsp.semantics.search.system import System, constants_of
from lo_lsp.semantics.search.tasks import Task

MOST_INSTANCES = 5_000
_NEXT, _BORN = "\0next", "\0born"
"""Places that keep the names in order, and let none be used before it is made."""


class Grounding:
    def __init__(
        self,
        system: System,
        targets: Sequence[Rule],
        supply: int,
        names: Iterator[int],
        meter: Meter,
    ) -> None:
        self.start: Multiset = (*system.start, ((_NEXT, "0"), 1))
        self.rules: list[Rule] = []
        self._sources = [*system.rules, *targets]
        self._pool = [next(names) for _ in range(supply)]
        self._names = names
        self._meter = meter
        self._moves: dict[int, Move] = {}
        given = (leaf for atom, _ in system.start for leaf in leaves(atom) if isinstance(leaf, int))
        self._domain: list[Term] = [
            *constants_of(system, targets),
            *dict.fromkeys(given),
            *self._pool,
        ]

    def build(self) -> Task[bool]:
        """Add the instances whose heads can be produced. False if they are too many."""
        possible = dict.fromkeys([atom for atom, _ in self.start], MOST_INSTANCES)
        heads = [Fact(tuple((atom, 1) for atom, _ in rule.head)) for rule in self._sources]
        known: set[tuple[int, frozenset[tuple[int, Term]]]] = set()
        size = 0
        while size < len(possible):
            size, state = len(possible), Fact(tuple(possible.items()))
            for index, (rule, head) in enumerate(zip(self._sources, heads, strict=True)):
                self._meter.tick(2)
                if len(possible) > 1.02 * len(state.atoms):  # So that a chain needs few rounds.
                    state = Fact(tuple(possible.items()))
                for matched in head.instances_in(state, self._meter):
                    if (key := (index, frozenset(matched.items()))) in known:
                        continue
                    known.add(key)
                    for instance in self._instances(rule, matched):
                        self.rules.append(instance)
                        possible |= {a: MOST_INSTANCES for b in instance.branches for a, _ in b}
                        if len(self.rules) > MOST_INSTANCES:
                            return False
                yield
        return True

    def lifted(self, moves: list[Move]) -> list[Move]:
        return [self._moves[id(move.rule)] for move in moves]

    def _instances(self, rule: Rule, matched: Substitution) -> Iterator[Rule]:
        free, needed = free_variables(rule), len(rule.fresh)
        for first in range(len(self._pool) - needed + 1 if needed else 1):
            made = self._pool[first : first + needed]
            for chosen in product(self._domain, repeat=len(free)):
                self._meter.tick(10)
                known = matched | dict(zip((*free, *rule.fresh), (*chosen, *made), strict=True))
                values = values_for(rule, known.get, self._names)
                read: list[Atom] = [(_BORN, name) for name in self._pool if name in chosen]
                taken, given = read[:], [*read, *((_BORN, name) for name in made)]
                if needed:
                    taken.append((_NEXT, str(first)))
                    given.append((_NEXT, str(first + needed)))
                head = (*ground(rule.head, values), *((atom, 1) for atom in taken))
                extra = dict.fromkeys(given, 1).items()
                branches = tuple((*ground(branch, values), *extra) for branch in rule.branches)
                instance = Rule(rule.clause, head, branches)
                self._moves[id(instance)] = Move(rule, values)
                yield instance
