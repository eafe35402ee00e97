"""The normal form of a clause: tuples split, takers merged, and what cannot matter dropped.

To drop a hypothesis or a condition is always sound. It can only lead to a derivation with no run.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from lo_lsp.semantics.evidence.saturation import DIFFER, ENDS_WITH, ENDS_WITHOUT, TAKEN, TARGET
from lo_lsp.semantics.logic.formulas import Atom, Term
from lo_lsp.semantics.logic.terms import Substitution, check_growth, unify
from lo_lsp.semantics.search.horn.abstraction import Abstraction
from lo_lsp.semantics.search.horn.clauses import Clause, Origin, Renaming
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
        unifier = _with_takers_merged(draft.conditions, draft.unifier)
        if unifier is None:
            return
        renaming, tuples = Renaming(unifier), self._tuples
        conclusion = renaming.atom(draft.conclusion)
        split = [part for atom in draft.hypotheses for part in parts(renaming.atom(atom), tuples)]
        hypotheses = list(dict.fromkeys(split))
        conditions = list(dict.fromkeys(map(renaming.atom, draft.conditions)))
        if not any(_is_false(condition, conditions) for condition in conditions):
            origin = Origin(renaming, steps, source, solved)
            for part in parts(conclusion, tuples):
                if part not in hypotheses:
                    yield Clause(part, *self._relevant(part, hypotheses, conditions), origin)

    def _relevant(
        self, conclusion: Atom, hypotheses: list[Atom], conditions: list[Atom]
    ) -> tuple[tuple[Atom, ...], tuple[Atom, ...]]:
        """A lone `p(X)` is taken to hold of some X, unless anything else speaks of that X."""
        shapes = self._shapes
        loose = [atom for atom in hypotheses if self._selection.is_loose(atom)]
        firm = [atom for atom in hypotheses if atom not in loose]
        live = shapes[conclusion].variables | shapes.variables_in(firm)
        if conditions:
            conditions = self._useful(conditions, -1 if conclusion == TARGET else live, live)
            live |= shapes.variables_in(conditions)
        arguments = [atom[1] for atom in loose]
        kept = [a for a in loose if shapes[a].variables & live or arguments.count(a[1]) > 1]
        return (*firm, *kept), tuple(conditions)

    def _useful(self, conditions: list[Atom], compared: int, live: int) -> list[Atom]:
        """Those that later resolutions could still make false."""
        useful = [
            condition
            for condition in conditions
            if condition[0] in (ENDS_WITH, ENDS_WITHOUT)
            or (
                condition[0] == DIFFER
                and not self._shapes[condition].variables & ~compared
                and unify(condition[1], condition[2], {}) is not None
            )
        ]
        takings = [condition for condition in conditions if condition[0] == TAKEN]
        return useful + (self._followed(takings, live) if self._forgets else takings)

    def _followed(self, takings: list[Atom], live: int) -> list[Atom]:
        """What became of the copies that the clause speaks of, but through no rule twice."""
        shapes, followed = self._shapes, []
        takers: set[Term] = set()
        while found := [
            taking
            for taking in takings
            if not shapes[taking[:2]].variables & ~live and _taker(taking) not in takers
        ]:
            followed += found
            takers.update(map(_taker, found))
            live |= shapes.variables_in(found)
        return followed


def _taker(taking: Atom) -> Term:
    return taking[2][0] if isinstance(taking[2], tuple) else taking[2]


def _with_takers_merged(conditions: Sequence[Atom], unifier: Substitution) -> Substitution | None:
    """Extend the unifier until nothing has two takers."""
    takings = [condition for condition in conditions if condition[0] == TAKEN]
    while True:
        check_growth(("", *unifier), unifier)
        renaming, merged = Renaming(unifier), unifier
        first: dict[Atom, Atom] = {}
        for taking in takings:
            other = first.setdefault(renaming.atom(taking[:2]), taking)
            if other is not taking:
                extended = unify(other, taking, merged)
                if extended is None:
                    return None
                merged = extended
        if len(merged) == len(unifier):
            return unifier
        unifier = merged


def _is_false(condition: Atom, conditions: list[Atom]) -> bool:
    if condition[0] == DIFFER:
        return condition[1] == condition[2]
    return condition[0] == ENDS_WITHOUT and (ENDS_WITH, condition[1]) in conditions
