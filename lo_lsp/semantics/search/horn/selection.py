"""Which hypothesis to resolve on. Any choice is sound, and a good one lets the search end."""

from __future__ import annotations

from collections.abc import Sequence

from lo_lsp.semantics.evidence.saturation import TARGET
from lo_lsp.semantics.logic.formulas import Atom, Term
from lo_lsp.semantics.logic.terms import match
from lo_lsp.semantics.search.horn.clauses import Clause, Renaming, is_lone
from lo_lsp.semantics.search.horn.shapes import Shapes
from lo_lsp.semantics.search.horn.sorts import Sorts


class Selection:
    """A hypothesis waits while resolving on it would only enumerate its instances."""

    def __init__(
        self, shapes: Shapes, splitting: set[Term], sorts: Sorts, produced: set[Term]
    ) -> None:
        self._shapes = shapes
        self._splitting = splitting
        self._sorts = sorts
        self._produced = produced
        self.open = set(splitting)
        """The predicates with endless instances that `p(X)` would enumerate."""
        self.loops: dict[Term, set[Atom]] = {}
        """By predicate, the hypotheses that some clause feeds with larger instances."""

    def note_loops(self, conclusion: Atom, hypotheses: Sequence[Atom]) -> None:
        """A hypothesis of which the conclusion is a larger instance would be fed for ever."""
        for atom in hypotheses:
            if (
                atom[0] == conclusion[0]
                and self._shapes[atom].size < self._shapes[conclusion].size
                and match(atom, conclusion, {}) is not None
            ):
                self.loops.setdefault(atom[0], set()).add(Renaming({}).atom(atom))
                if is_lone(atom):
                    self.open.add(atom[0])

    def is_loose(self, atom: Atom) -> bool:
        """Whether it is a `p(X)` that waits for X to be known."""
        return is_lone(atom) and (atom[0] in self.open or atom[0] in self._sorts)

    def choose(self, clause: Clause) -> int | None:
        atoms = clause.hypotheses
        ready = [atom for atom in atoms if not self._waits(atom) or self._is_certain(atom, atoms)]
        if not ready:
            ready = [atom for atom in atoms if self._is_overdue(atom, clause)]
        if not ready and clause.conclusion == TARGET:
            ready = [a for a in atoms if not (is_lone(a) and a[0] in self._splitting)]
        return atoms.index(max(ready, key=self._promise)) if ready else None

    def _waits(self, atom: Atom) -> bool:
        if atom[0] not in self._produced:
            return False
        loops = self.loops.get(atom[0])
        return self.is_loose(atom) or (loops is not None and Renaming({}).atom(atom) in loops)

    def _is_certain(self, atom: Atom, atoms: Sequence[Atom]) -> bool:
        """Whether the sorts of a variable leave it one kind at most."""
        if atom[0] not in self._sorts:
            return False
        sorts = [self._sorts[a[0]] for a in atoms if a[0] in self._sorts and a[1:] == atom[1:]]
        return len(set.intersection(*sorts)) < 2

    def _is_overdue(self, atom: Atom, clause: Clause) -> bool:
        """A sort is of no more use on a variable that is the whole conclusion, or not in it."""
        used = self._shapes.variables_in((clause.conclusion, *clause.conditions))
        is_apart = atom[1:] == clause.conclusion[1:] or not self._shapes[atom].variables & used
        return atom[0] in self._sorts and is_apart

    def _promise(self, atom: Atom) -> tuple[bool, bool, bool, int]:
        """Higher for a hypothesis that is likely to have few resolvents."""
        name = atom[0]
        is_finite = name not in self.open and name not in self.loops
        return name not in self._produced, name in self._sorts, is_finite, self._shapes[atom].size
