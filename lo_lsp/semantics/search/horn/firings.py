"""From a derivation to the firings that a run might consist of."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import combinations

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.logic.formulas import Atom, Term
from lo_lsp.semantics.logic.multisets import beyond
from lo_lsp.semantics.logic.terms import Substitution, instance, unify
from lo_lsp.semantics.search.horn.abstraction import Abstraction
from lo_lsp.semantics.search.horn.clauses import Clause, Renaming, is_lone, shifted
from lo_lsp.semantics.search.horn.habits import parts
from lo_lsp.semantics.search.horn.kept import Kept
from lo_lsp.semantics.search.horn.translation import escaped

MOST_TRIES = 60
"""Solved clauses tried for the hypotheses that a derivation has left open."""


class Firings:
    def __init__(self, abstraction: Abstraction, kept: Kept, meter: Meter) -> None:
        self._rule = abstraction.translation.rule
        self._habits = abstraction.habits
        self._selection = abstraction.selection
        self._tuples = abstraction.tuples
        self._kept = kept
        self._meter = meter

    def readings(self, derivation: Clause) -> Iterator[list[Atom]]:
        """A derivation repeats a step for each atom that it uses of it. The leanest comes first."""
        self._meter.tick(20 * len(derivation.origin.firings))
        separate = self._merged(derivation.origin.firings, _nothing)
        if separate is None:
            return
        merged = self._merged(separate, self._traits)
        for firings in [merged] if merged == separate else [merged, separate]:
            whole = firings and self._supplied(
                firings, self._loose(firings), iter(range(MOST_TRIES))
            )
            if whole := whole and self._merged(whole, _nothing):
                yield whole

    def foldings(self, firings: list[Atom]) -> Iterator[list[Atom]]:
        """With two firings of a rule made one, if no firing's distinct parties become one."""
        for one, other in combinations(firings, 2):
            if one[0] == other[0] and (unifier := unify(one, other, {})) is not None:
                self._meter.tick(3 * len(firings))
                folded = list(map(Renaming(unifier).atom, firings))
                if list(map(self._parties, firings)) == list(map(self._parties, folded)):
                    merged = self._merged(list(dict.fromkeys(folded)), self._traits)
                    yield from [merged] if merged else []

    def _merged(
        self, firings: list[Atom], alike: Callable[[Atom], list[Atom]]
    ) -> list[Atom] | None:
        """Firings of one session must be the same. Those that are `alike` are, where they can."""
        while True:
            self._meter.tick(4 * len(firings))
            unifier: Substitution = {}
            first: dict[Term, Atom] = {}
            for firing in firings:
                for key in (firing[-1], *alike(firing)):
                    other = first.setdefault(key, firing)
                    merged = unifier if other is firing else unify(other, firing, unifier)
                    if merged is None and key == firing[-1]:
                        return None
                    unifier = unifier if merged is None else merged
            if not unifier:
                return firings
            firings = list(dict.fromkeys(map(Renaming(unifier).atom, firings)))

    def _parties(self, firing: Atom) -> int:
        """How many values it asks a `p(X)` of, such as `honest(A)` but not `knows(X)`."""
        lone = [escaped(atom) for atom, _ in self._rule(firing).head if is_lone(atom)]
        asked = [atom for atom in lone if atom[0] not in self._selection.open]
        return len({instance(atom, firing[1:])[1] for atom in asked})

    def _traits(self, firing: Atom) -> list[Atom]:
        """The linear atoms that it consumes, and its values if a second such step adds nothing."""
        rule = self._rule(firing)
        head = dict(rule.head)
        body = dict(rule.branches[0]) if rule.branches else head
        linear = [a for a in beyond(head, body) if len(a) > 1 and not self._habits.is_lasting(a)]
        is_enough = not rule.fresh and all(map(self._habits.is_copied, beyond(body, head)))
        return [instance(atom, firing[1:]) for atom in linear] + [("", firing[:-1])] * is_enough

    def _supplied(
        self, firings: list[Atom], wanted: list[Atom], tries: Iterator[int]
    ) -> list[Atom] | None:
        """With more firings, for each `p(X)` that the derivation took to hold of some X."""
        if not wanted:
            return firings
        atom, *rest = wanted
        for solved in sorted(self._kept.meeting(atom, solved=True), key=self._cost):
            conclusion, hypotheses, _ = solved.apart
            if (unifier := unify(conclusion, atom, {})) is None:
                continue
            if next(tries, None) is None:
                break
            self._meter.tick(4 * len(firings))
            renamed = Renaming(unifier).atom
            more = [renamed(shifted(firing)) for firing in solved.origin.firings]
            extended = list(dict.fromkeys([*more, *map(renamed, firings)]))
            if any(map(self._breaks_a_difference, extended)):
                continue
            left = [*map(renamed, (*hypotheses, *rest)), *self._loose(more)]
            split = {part: None for each in left for part in parts(each, self._tuples)}
            split.pop(renamed(atom), None)
            if (found := self._supplied(extended, list(split), tries)) is not None:
                return found
        return None

    def _loose(self, firings: list[Atom]) -> list[Atom]:
        """Those of a sort come first, since they leave the fewest choices."""
        selection, tuples = self._selection, self._tuples
        heads = (instance(escaped(a), f[1:]) for f in firings for a, _ in self._rule(f).head)
        loose = [part for atom in heads for part in parts(atom, tuples) if selection.is_loose(part)]
        return sorted(dict.fromkeys(loose), key=lambda atom: atom[0] in selection.open)

    def _cost(self, solved: Clause) -> tuple[int, ...]:
        firings = solved.origin.firings
        made = sum(len(branch) for firing in firings for branch in self._rule(firing).branches)
        return len(solved.hypotheses) + len(self._loose(firings)), solved.origin.steps, made

    def _breaks_a_difference(self, firing: Atom) -> bool:
        tests = [test for test in self._rule(firing).comparisons if test.relation in ("!=", "<")]
        sides = (instance(escaped(("", test.left, test.right)), firing[1:]) for test in tests)
        return any(left == right for _, left, right in sides)


def _nothing(_: Atom) -> list[Atom]:
    return []
