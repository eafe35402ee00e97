"""Which hypothesis to resolve on. Any choice is sound; a good one lets the search end."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from lo_lsp.semantics.evidence.saturation import TARGET
from lo_lsp.semantics.logic.formulas import Atom, Term
from lo_lsp.semantics.logic.terms import match, resolve_in, variables_of
from lo_lsp.semantics.search.horn.clauses import Clause, Renaming
from lo_lsp.semantics.search.horn.shapes import Shapes
from lo_lsp.semantics.search.horn.translation import Draft


def is_lone(atom: Atom) -> bool:
    """Whether it is `p(X)`."""
    return len(atom) == 2 and isinstance(atom[1], int)


def sorts_among(drafts: Sequence[Draft], names: Collection[Term]) -> set[Term]:
    """The predicates that hold of a few kinds of value only, such as the honest agents."""
    sorts = set(names)
    while True:
        wider = {d.conclusion[0] for d in drafts if not _stays_within(d, sorts)} & sorts
        if not wider:
            return sorts
        sorts -= wider


def _stays_within(draft: Draft, sorts: set[Term]) -> bool:
    conclusion = resolve_in(draft.conclusion, draft.unifier)
    if is_lone(conclusion):
        return any(atom[0] in sorts and atom[1:] == conclusion[1:] for atom in draft.hypotheses)
    return not {*variables_of([conclusion])} & {*variables_of(draft.hypotheses)}


class Selection:
    """A hypothesis waits while resolving on it would only enumerate its instances."""

    def __init__(
        self, shapes: Shapes, splitting: set[Term], sorts: set[Term], produced: set[Term]
    ) -> None:
        self._shapes = shapes
        self._splitting = splitting
        self._sorts = sorts
        self._produced = produced
        self.open = set(splitting)
        """The predicates with endless instances that `p(X)` would enumerate."""
        self._loops: dict[Term, set[Atom]] = {}

    def note_loops(self, conclusion: Atom, hypotheses: Sequence[Atom]) -> None:
        """A hypothesis of which the conclusion is a larger instance would be fed for ever."""
        for atom in hypotheses:
            if (
                atom[0] == conclusion[0]
                and self._shapes[atom].size < self._shapes[conclusion].size
                and match(atom, conclusion, {}) is not None
            ):
                self._loops.setdefault(atom[0], set()).add(Renaming({}).atom(atom))
                if is_lone(atom):
                    self.open.add(atom[0])

    def is_loose(self, atom: Atom) -> bool:
        """Whether it is a `p(X)` that waits for X to be known."""
        return is_lone(atom) and (atom[0] in self.open or atom[0] in self._sorts)

    def choose(self, clause: Clause) -> int | None:
        atoms = clause.hypotheses
        ready = [atom for atom in atoms if not self._waits(atom)]
        if not ready:
            # Sorts that meet in a variable of no other use can be compared at once.
            used = self._shapes[clause.conclusion].variables
            used |= self._shapes.variables_in(clause.conditions)
            ready = [
                a for a in atoms if a[0] in self._sorts and not self._shapes[a].variables & used
            ]
        if not ready and clause.conclusion == TARGET:
            ready = [a for a in atoms if not (is_lone(a) and a[0] in self._splitting)]
        return atoms.index(max(ready, key=self._promise)) if ready else None

    def _waits(self, atom: Atom) -> bool:
        if atom[0] not in self._produced:
            return False
        loops = self._loops.get(atom[0])
        return self.is_loose(atom) or (loops is not None and Renaming({}).atom(atom) in loops)

    def _promise(self, atom: Atom) -> tuple[bool, ...] | tuple[bool, bool, bool, int]:
        """Higher for a hypothesis that is likely to have few resolvents."""
        name = atom[0]
        is_finite = name not in self.open and name not in self._loops
        return name not in self._produced, name in self._sorts, is_finite, self._shapes[atom].size
