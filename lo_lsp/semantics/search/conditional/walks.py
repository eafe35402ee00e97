"""Random runs, the same every time, which give the samples.

A guess about a few atoms is best tried on many states of a small system. So a walk keeps to few
processes and names, favours some rules over others, and often starts from a state that was novel.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from random import Random

from lo_lsp.semantics.fixpoint.subsumption import name_counts
from lo_lsp.semantics.logic.enabled import Holdings, Matcher
from lo_lsp.semantics.logic.formulas import Comparison, Multiset, Term, is_persistent
from lo_lsp.semantics.logic.rules import Rule, free_variables
from lo_lsp.semantics.logic.step import Move
from lo_lsp.semantics.logic.terms import depth, replace_in
from lo_lsp.semantics.search.conditional.samples import Sample, Samples
from lo_lsp.semantics.search.conditional.situations import OWN, numbers
from lo_lsp.semantics.search.conditional.sorts import Sorts
from lo_lsp.semantics.search.forward.states import States
from lo_lsp.semantics.search.question import Question
from lo_lsp.semantics.search.system import atoms_of

SIZES = (2, 2, 3, 3, 3, 4)
"""How many names of a sort, and how many times a rule's yield of a predicate, a walk may hold."""
FROM_NOVEL = 0.7
MOST_SLOTH = 8.0
"""In one walk, a rule may be so many times slower than another."""
MOVES_TRIED = 4
CHOICES_TRIED = 40
IDLE_STEPS = 12
"""A walk ends after so many steps that show nothing novel."""


class Walks:
    def __init__(self, question: Question, sorts: Sorts) -> None:
        system = question.system
        self.samples = Samples(question.meter)
        self.space = States(question, [])
        self._meter = question.meter
        self._sorts = sorts
        self._rules = self.space.indexed(system.rules)
        self._random = Random(0)
        self._novel: list[Sample] = []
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
        random, novel = self._random, self._novel
        self._meter.tick(20)
        if sample is None:
            recent = max(random.randrange(len(novel)), random.randrange(len(novel)))
            sample = novel[recent if random.random() < FROM_NOVEL else 0]
        size, sloth, idle = random.choice(SIZES), dict[int, float](), 0
        while idle < IDLE_STEPS:
            for move, state in self._steps(sample.state, sloth):
                renumbered, names = self._sorts.by_age(state)
                if not (move.rule.fresh and names > size) and self._is_small(move, state, size):
                    sample, idle = Sample(state, sample, move), idle + 1
                    if self.samples.add(sample, renumbered):
                        novel.append(sample)
                        idle = 0
                    break
                sloth[id(move.rule)] *= MOST_SLOTH
            else:
                return

    def moves_like(self, rule: Rule, terms: tuple[Term, ...], state: Multiset) -> Iterator[Move]:
        """The rule's moves, a variable that only the body has taking the shape of its term."""
        apart = {variable: OWN + variable for variable in numbers(("", *terms))}
        shaped = [v for v in free_variables(rule) if terms and isinstance(terms[v], tuple)]
        shapes = [Comparison(v, "=", replace_in(terms, apart)[v]) for v in shaped]
        matcher = Matcher(rule, self._meter.tick, shapes)
        return self.space.moves_of(matcher, Holdings(state))

    def _steps(self, state: Multiset, sloth: dict[int, float]) -> Iterator[tuple[Move, Multiset]]:
        """For each rule in a random order, a move that changes the state."""
        random, held, counts = self._random, Holdings(state), dict(state)
        for atoms in held.by_name.values():
            if len(atoms) > 1:
                random.shuffle(atoms)

        def turn(matcher: Matcher) -> float:
            if id(matcher.rule) not in sloth:
                sloth[id(matcher.rule)] = MOST_SLOTH ** random.random()
            return random.expovariate(1) * sloth[id(matcher.rule)]

        self._meter.tick(3 + len(state))
        for matcher in sorted(self._rules.within(name_counts(state)), key=turn):
            moves = self.space.moves_of(matcher, held)
            if matcher.free:
                listed = list(islice(moves, CHOICES_TRIED))
                moves = iter(random.sample(listed, len(listed)))
            for move in islice(moves, MOVES_TRIED):
                if (after := self.space.after(move, state)) and dict(after[0]) != counts:
                    yield move, after[0]
                    break

    def _is_small(self, move: Move, state: Multiset, size: int) -> bool:
        counts, taken = name_counts(state), name_counts(move.rule.head)
        for name, made in name_counts(move.rule.branches[0]).items():
            grew = made > taken.get(name, 0) and not is_persistent((name,))
            if grew and counts[name] > size * self._yields[name]:
                return False
        return all(depth(value) <= self._depth + size - 2 for value in move.values)
