"""The normal form of a clause: tuples split, takers merged, and what cannot matter dropped.

To drop a hypothesis or a condition is always sound. It can only lead to a derivation with no run.
"""

from __future__ import annotations

from collections.abc import Iterator

from lo_lsp.semantics.evidence.saturation import DIFFER, ENDS_WITH, ENDS_WITHOUT, TAKEN, TARGET
from lo_lsp.semantics.logic.formulas import Atom, Term
from lo_lsp.semantics.logic.terms import unify
from lo_lsp.semantics.search.horn.abstraction import Abstraction
from lo_lsp.semantics.search.horn.clauses import Clause, Origin, Renaming
from lo_lsp.semantics.search.horn.conditions import settled, taker_of
from lo_lsp.semantics.search.horn.habits import parts
from lo_lsp.semantics.search.horn.translation import Draft


class Simplifier:
    def __init__(self, abstraction: Abstraction) -> None:
        self._shapes = abstraction.shapes
        self._selection = abstraction.selection
        self._tuples = abstraction.tuples
        self._forgets = abstraction.variant.forgets

    def clauses(
        self, draft: Draft, steps: int, source: Origin | Atom, solved: Origin | None = None
    ) -> Iterator[Clause]:
        unifier = settled(draft.conditions, draft.unifier)
        if unifier is None:
            return
        renaming, tuples = Renaming(unifier), self._tuples
        conclusion = renaming.atom(draft.conclusion)
        split = [part for atom in draft.hypotheses for part in parts(renaming.atom(atom), tuples)]
        hypotheses = list(dict.fromkeys(split))
        conditions = list(dict.fromkeys(map(renaming.atom, draft.conditions)))
        origin = Origin(renaming, steps, source, solved)
        for part in parts(conclusion, tuples):
            if part not in hypotheses:
                needed, tested = self._relevant(part, hypotheses, conditions)
                size = sum([self._shapes[atom].size for atom in (part, *needed, *tested)])
                yield Clause(part, needed, tested, origin, size)

    def _relevant(
        self, conclusion: Atom, hypotheses: list[Atom], conditions: list[Atom]
    ) -> tuple[tuple[Atom, ...], tuple[Atom, ...]]:
        """A lone `p(X)` is taken to hold of some X, unless anything else speaks of that X."""
        shapes = self._shapes
        loose = [atom for atom in hypotheses if self._selection.is_loose(atom)]
        firm = [atom for atom in hypotheses if atom not in loose]
        live = shapes[conclusion].variables | shapes.variables_in(firm)
        if conditions:
            conditions = self._useful(conditions, live, loose if conclusion == TARGET else [])
            live |= shapes.variables_in(conditions)
        arguments = [atom[1] for atom in loose]
        kept = [a for a in loose if shapes[a].variables & live or arguments.count(a[1]) > 1]
        return (*firm, *kept), tuple(conditions)

    def _useful(self, conditions: list[Atom], live: int, loose: list[Atom]) -> list[Atom]:
        """Those that later resolutions could still make false. A target's `loose` atoms count."""
        shapes = self._shapes
        useful = [condition for condition in conditions if condition[0] == TAKEN]
        if self._forgets:
            useful = self._followed(useful, live)
        useful += [test for test in conditions if test[0] in (ENDS_WITH, ENDS_WITHOUT)]
        live |= shapes.variables_in([*useful, *loose])
        return useful + [
            test
            for test in conditions
            if test[0] == DIFFER and not shapes[test].variables & ~live
            if unify(test[1], test[2], {}) is not None
        ]

    def _followed(self, takings: list[Atom], live: int) -> list[Atom]:
        """What became of the copies that the clause speaks of, but through no rule twice."""
        shapes, followed = self._shapes, []
        takers: set[Term] = set()
        while found := [
            taking
            for taking in takings
            if not shapes[taking[:2]].variables & ~live and taker_of(taking) not in takers
        ]:
            followed += found
            takers.update(map(taker_of, found))
            live |= shapes.variables_in(found)
        return followed
