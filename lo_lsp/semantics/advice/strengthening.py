"""The paper's invariant strengthening, with the invariants found, proved and ranked."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import islice

from lo_lsp.semantics.advice.candidates import linear_families, most_general
from lo_lsp.semantics.advice.reachability import Reachability, with_invariants
from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.fixpoint.levels import NoFixpoint, fixpoint
from lo_lsp.semantics.fixpoint.subsumption import Fact, FactSet
from lo_lsp.semantics.logic.formulas import Multiset, Program
from lo_lsp.semantics.logic.multisets import size, variable_uses
from lo_lsp.semantics.report import Fixpoint, Strengthening

MOST_OFFERED = 3
MOST_TRIED = 5
FACTS_CONSIDERED = 60
FAMILIES_TRIED = 2
RANKING_EFFORT = 10_000
PROVING_EFFORT = 60_000


def bounded_fixpoint(program: Program, effort: int, meter: Meter) -> Fixpoint | None:
    """As many levels as the effort allows. None for a program that has no fixpoint."""
    try:
        return meter.attempt(effort, partial(fixpoint, program, meter))
    except NoFixpoint:
        return None


def strengthenings(
    program: Program, before: Fixpoint | None, reachability: Reachability, meter: Meter
) -> tuple[tuple[Strengthening, ...], Strengthening | None]:
    """The best single invariants, and the set that does better than any of them."""
    ranking = _Ranking(program, before, reachability, meter)
    families = [family for s in reachability.systems for family in linear_families(s, meter)]
    guesses = [reachability.samples.least_unseen(fact.atoms) for fact in ranking.facts]
    candidates = dict.fromkeys([*(head for family in families for head in family), *guesses])
    heads = list(islice(ranking.proved(sorted(candidates, key=ranking.promise)), MOST_TRIED))
    singles = sorted((ranking.effect([head]) for head in heads), key=_merit)
    if not singles:
        return (), None
    families.sort(key=lambda family: sum(ranking.promise(head)[0] for head in family))
    sets = [ranking.greedy_set(heads, singles[0])]
    sets += [ranking.effect(list(ranking.proved(family))) for family in families[:FAMILIES_TRIED]]
    best = min(sets, key=_merit)
    helpful = [single for single in singles if _does_good(single)]
    if not helpful and not any(clause.is_invariant for clause in program.clauses):
        # It is still worth stating, and one that speaks of names says the most.
        helpful = [min(singles, key=lambda single: not variable_uses(single.heads[0]))]
    is_better = len(best.heads) > 1 and _merit(best)[0] < _merit(singles[0])[0]
    return tuple(helpful[:MOST_OFFERED]), best if is_better and _does_good(best) else None


def _merit(effect: Strengthening) -> tuple[float, int]:
    return math.inf if effect.facts_after is None else effect.facts_after, len(effect.heads)


def _does_good(effect: Strengthening) -> bool:
    return _merit(effect)[0] < (math.inf if effect.facts_before is None else effect.facts_before)


class _Ranking:
    def __init__(
        self, program: Program, before: Fixpoint | None, reachability: Reachability, meter: Meter
    ) -> None:
        self._program = program
        self._reachability = reachability
        self._meter = meter
        self._size_before = _size(before)
        derived = before.facts if before else ()
        self.facts = [Fact(fact.atoms) for fact in derived[:FACTS_CONSIDERED]]
        # A head that the fixpoint entails is one that the file already rules out.
        self._implied = FactSet(meter, (Fact(fact.atoms) for fact in derived))
        for clause in program.clauses:
            if clause.is_invariant:
                self._implied.add(Fact(clause.head))

    def promise(self, head: Multiset) -> tuple[int, int]:
        """Lower is better: it subsumes more facts, and is shorter."""
        fact = Fact(head)
        return -sum(fact.entails(other, self._meter) for other in self.facts), size(head)

    def proved(self, heads: Iterable[Multiset]) -> Iterator[Multiset]:
        """The most general forms of those that hold, leaving out any that is implied."""
        given = FactSet(self._meter)
        for head in heads:
            if head and not given.entails(Fact(head)):
                general = self._meter.attempt(
                    PROVING_EFFORT, partial(most_general, head, self._reachability)
                )
                if general and not self._implied.entails(Fact(general)):
                    given.add(Fact(general))
                    yield general

    def effect(self, heads: Sequence[Multiset]) -> Strengthening:
        strengthened = with_invariants(self._program, heads)
        after = bounded_fixpoint(strengthened, RANKING_EFFORT, self._meter)
        return Strengthening(tuple(heads), self._size_before, _size(after))

    def greedy_set(self, heads: Sequence[Multiset], best: Strengthening) -> Strengthening:
        for head in heads:
            if head not in best.heads:
                best = min(best, self.effect([*best.heads, head]), key=_merit)
        return best


def _size(result: Fixpoint | None) -> int | None:
    return len(result.basis) if result is not None and result.complete else None
