"""A symbol nested in itself deeper than the spec writes it becomes a variable, so growth ends."""

from __future__ import annotations

from collections.abc import Iterable

from lo_lsp.semantics.logic.formulas import Atom, Term
from lo_lsp.semantics.search.horn.clauses import APART, Clause
from lo_lsp.semantics.search.horn.translation import Draft


class Widening:
    def __init__(self, written: Iterable[Atom]) -> None:
        self._deepest: dict[Term, int] = {}
        for atom in written:
            self._measure(atom, ())

    def widened(self, clause: Clause, slack: int) -> tuple[Draft, dict[Term, int]]:
        """The more general clause, and the variable that stands for each term that was cut."""
        cuts: dict[Term, int] = {}

        def cut(term: Atom, above: tuple[Term, ...]) -> Atom:
            made = [term[0]]
            for part in term[1:]:
                if isinstance(part, tuple):
                    if above.count(part[0]) >= self._deepest.get(part[0], 1) + slack:
                        part = cuts.setdefault(part, APART + len(cuts))
                    else:
                        part = cut(part, (*above, part[0]))
                made.append(part)
            return tuple(made)

        hypotheses = tuple([cut(atom, ()) for atom in clause.hypotheses])
        conditions = tuple([cut(atom, ()) for atom in clause.conditions])
        return Draft(cut(clause.conclusion, ()), hypotheses, conditions, {}), cuts

    def _measure(self, term: Atom, above: tuple[Term, ...]) -> None:
        for part in term[1:]:
            if isinstance(part, tuple):
                depth = above.count(part[0]) + 1
                self._deepest[part[0]] = max(depth, self._deepest.get(part[0], 0))
                self._measure(part, (*above, part[0]))
