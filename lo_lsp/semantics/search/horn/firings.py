"""From a derivation to the firings that a run might consist of."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.logic.formulas import Atom, Term
from lo_lsp.semantics.logic.multisets import beyond
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.logic.terms import Substitution, instance, unify
from lo_lsp.semantics.search.horn.clauses import Clause, Renaming, shifted
from lo_lsp.semantics.search.horn.habits import Habits, parts
from lo_lsp.semantics.search.horn.resolution import Resolution
from lo_lsp.semantics.search.horn.translation import escaped

MOST_TRIES = 60
"""Solved clauses tried for the hypotheses that a derivation has left open."""


class Firings:
    def __init__(
        self, rules: Sequence[Rule], habits: Habits, resolution: Resolution, meter: Meter
    ) -> None:
        self._rules = rules
        self._habits = habits
        self._resolution = resolution
        self._meter = meter

    def rule(self, firing: Atom) -> Rule:
        return self._rules[int(str(firing[0]))]

    def one_a_session(self, firings: list[Atom]) -> list[Atom] | None:
        """Firings with the same session are the same."""
        return self._merged(firings, lambda firing: [firing[-1]], must=True)

    def one_a_copy(self, firings: list[Atom]) -> list[Atom] | None:
        """Firings that consume the same atom are likely to be the same."""
        return self._merged(firings, lambda f: [f[-1], *self._consumed(f)], must=False)

    def _merged(
        self, firings: list[Atom], keys: Callable[[Atom], list[Term]], must: bool
    ) -> list[Atom] | None:
        while True:
            self._meter.tick(4 * len(firings))
            unifier: Substitution = {}
            first: dict[Term, Atom] = {}
            for firing in firings:
                for key in keys(firing):
                    if (other := first.setdefault(key, firing)) is not firing:
                        merged = unify(other, firing, unifier)
                        if merged is None and (must or key == firing[-1]):
                            return None
                        unifier = unifier if merged is None else merged
            if not unifier:
                return firings
            firings = _applied(firings, unifier)

    def _consumed(self, firing: Atom) -> list[Atom]:
        rule = self.rule(firing)
        taken = beyond(dict(rule.head), dict(rule.branches[0])) if rule.branches else {}
        linear = [atom for atom in taken if len(atom) > 1 and not self._habits.is_lasting(atom)]
        return [instance(atom, firing[1:]) for atom in linear]

    def completed(self, firings: list[Atom]) -> list[Atom] | None:
        """With firings for each `p(X)` that the derivation took to hold of some X."""
        tries = iter(range(MOST_TRIES))
        return self._supplied(firings, self._loose(firings), tries)

    def _supplied(
        self, firings: list[Atom], wanted: list[Atom], tries: Iterator[int]
    ) -> list[Atom] | None:
        if not wanted:
            return firings
        atom, *rest = wanted
        for solved in sorted(self._resolution.kept.meeting(atom, solved=True), key=self._cost):
            unifier = unify(solved.apart[0], atom, {})
            if unifier is None:
                continue
            if next(tries, None) is None:
                break
            self._meter.tick(4 * len(firings))
            renaming = Renaming(unifier)
            more = [renaming.atom(shifted(firing)) for firing in solved.origin.firings]
            extended = list(dict.fromkeys([*more, *map(renaming.atom, firings)]))
            given = renaming.atom(atom)
            left = [*map(renaming.atom, (*solved.apart[1], *rest)), *self._loose(more)]
            left = [p for a in left for p in parts(a, self._resolution.tuples) if p != given]
            if any(map(self._breaks_a_difference, extended)):
                continue
            if (found := self._supplied(extended, list(dict.fromkeys(left)), tries)) is not None:
                return found
        return None

    def _loose(self, firings: list[Atom]) -> list[Atom]:
        """Those of a sort come first, since they leave the fewest choices."""
        selection, tuples = self._resolution.selection, self._resolution.tuples
        heads = (instance(escaped(a), f[1:]) for f in firings for a, _ in self.rule(f).head)
        loose = [p for atom in heads for p in parts(atom, tuples) if selection.is_loose(p)]
        return sorted(dict.fromkeys(loose), key=lambda atom: atom[0] in selection.open)

    def _cost(self, solved: Clause) -> tuple[int, ...]:
        firings = solved.origin.firings
        made = sum(len(branch) for f in firings for branch in self.rule(f).branches)
        return len(solved.hypotheses), solved.origin.steps, made

    def _breaks_a_difference(self, firing: Atom) -> bool:
        tests = [test for test in self.rule(firing).comparisons if test.relation in ("!=", "<")]
        sides = (instance(escaped(("", test.left, test.right)), firing[1:]) for test in tests)
        return any(left == right for _, left, right in sides)


def _applied(firings: list[Atom], unifier: Substitution) -> list[Atom]:
    return list(dict.fromkeys(map(Renaming(unifier).atom, firings)))
