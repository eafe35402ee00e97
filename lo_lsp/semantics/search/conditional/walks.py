"""Random runs, the same every time, which give the samples.

A guess about a few atoms is best tried on many states of a small system. So a walk keeps to few
processes and names, favours some rules over others, and often starts from a state that was novel.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from random import Random

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.fixpoint.subsumption import name_counts
from lo_lsp.semantics.logic.enabled import Holdings, Matcher
from lo_lsp.semantics.logic.formulas import Atom, Multiset, Term, is_persistent
from lo_lsp.semantics.logic.step import Move
from lo_lsp.semantics.logic.terms import depth
from lo_lsp.semantics.search.conditional.samples import Sample, Samples
from lo_lsp.semantics.search.conditional.sorts import Sorts
from lo_lsp.semantics.search.forward.states import States
from lo_lsp.semantics.search.question import Question
from lo_lsp.semantics.search.system import System, atoms_of

SIZES = (2, 2, 3, 3, 3, 4)
"""How many names of a sort, and how many times a rule's yield of a predicate, a walk may hold."""
FROM_NOVEL = 0.7
MOST_SLOTH = 8.0
"""In one walk, a rule may be so many times slower than another."""
ONE_SLEEPS = 0.7
"""So often one of the processes that the spec names is left behind."""
MOVES_TRIED = 4
CHOICES_TRIED = 40
IDLE_STEPS, IDLE_STEPS_FROM_THE_START = 12, 30
"""A walk ends after so many steps that show nothing novel."""


class Walks:
    def __init__(self, system: System, sorts: Sorts, names: Iterator[int], meter: Meter) -> None:
        self.samples = Samples(meter)
        self.ticks = 0
        """What the walks have cost."""
        self._space = States(Question(0, system, [], names, meter))
        self._meter = meter
        self._sorts = sorts
        self._rules = self._space.indexed(system.rules)
        self._random = Random(0)
        self._novel: list[Sample] = []
        self._untested = sorted(sorts.untested, key=str)
        self._outlines: set[object] = set()
        self._yields: dict[Term, int] = {}
        for atoms in (system.start, *(rule.branches[0] for rule in system.rules)):
            for name, count in name_counts(atoms).items():
                self._yields[name] = max(count, self._yields.get(name, 1))
        self._depth = max(map(depth, atoms_of(system.rules)), default=0)
        self.add(Sample(system.start))

    def add(self, sample: Sample) -> None:
        self.samples.add(sample, self._sorts.by_age(sample.state)[0])
        self._novel.append(sample)

    def walk(self, sample: Sample | None = None) -> None:
        before = self._meter.ticks
        self._meter.tick(20)
        self._walk(sample)
        self.ticks += self._meter.ticks - before

    def _walk(self, sample: Sample | None) -> None:
        random, novel = self._random, self._novel
        if sample is None:
            recent = max(random.randrange(len(novel)), random.randrange(len(novel)))
            sample = novel[recent if random.random() < FROM_NOVEL else 0]
        size, sloth, idle = random.choice(SIZES), dict[int, float](), 0
        asleep = random.choice([*self._untested, None]) if random.random() < ONE_SLEEPS else None
        patience = IDLE_STEPS if sample.earlier else IDLE_STEPS_FROM_THE_START
        while idle < patience:
            for move, state in self._steps(sample.state, sloth, asleep):
                renumbered, names = self._sorts.by_age(state)
                if not (move.rule.fresh and names > size) and self._is_small(move, state, size):
                    sample, idle = Sample(state, sample, move), idle + 1
                    if self._is_novel(self.samples.add(sample, renumbered)):
                        novel.append(sample)
                        idle = 0
                    break
                sloth[id(move.rule)] *= MOST_SLOTH
            else:
                return

    def _is_novel(self, pairs: list[tuple[Atom, Atom]]) -> bool:
        """Whether two atoms stand to each other as none did before."""
        self._meter.tick(2 * len(pairs))
        known = len(self._outlines)
        self._outlines.update(self._sorts.outline(pair) for pair in pairs)
        return len(self._outlines) > known

    def _steps(
        self, state: Multiset, sloth: dict[int, float], asleep: Term | None
    ) -> Iterator[tuple[Move, Multiset]]:
        """For each rule in a random order, a move that changes the state."""
        random, held, counts = self._random, Holdings(state), dict(state)
        for atoms in held.by_name.values():
            if len(atoms) > 1:
                random.shuffle(atoms)
                atoms[:] = [i for i in atoms if asleep not in i[0] or is_persistent(i[0])] or atoms

        def turn(matcher: Matcher) -> float:
            if id(matcher.rule) not in sloth:
                sloth[id(matcher.rule)] = MOST_SLOTH ** random.random()
            return random.expovariate(1) * sloth[id(matcher.rule)]

        self._meter.tick(3 + len(state))
        for matcher in sorted(self._rules.within(name_counts(state)), key=turn):
            moves = self._space.moves_of(matcher, held)
            if matcher.free:
                listed = list(islice(moves, CHOICES_TRIED))
                moves = iter(random.sample(listed, len(listed)))
            for move in islice(moves, MOVES_TRIED):
                if (after := self._space.after(move, state)) and dict(after[0]) != counts:
                    yield move, after[0]
                    break

    def _is_small(self, move: Move, state: Multiset, size: int) -> bool:
        counts, taken = name_counts(state), name_counts(move.rule.head)
        for name, made in name_counts(move.rule.branches[0]).items():
            grew = made > taken.get(name, 0) and not is_persistent((name,))
            if grew and counts[name] > size * self._yields[name]:
                return False
        return all(depth(value) <= self._depth + size - 2 for value in move.values)
