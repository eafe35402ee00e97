"""A proof as people read it: numbered steps, with readable names for the fresh ones."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from itertools import count
from typing import NamedTuple

from lo_lsp.semantics.evidence import Proof
from lo_lsp.semantics.logic.formulas import Atom, Multiset, One, Term
from lo_lsp.semantics.logic.rules import written_atoms
from lo_lsp.semantics.logic.terms import leaves
from lo_lsp.semantics.logic.trace import Firing, firings, start_states
from lo_lsp.syntax.printer import Spelling, atom_text, multiset_text, term_text
from lo_lsp.syntax.spec import Spec


class ShownStep(NamedTuple):
    firing: Firing
    number: int | None
    """From 1. A step that ends its branch in a property changes no state, and has none."""
    path: tuple[int, ...]
    """The branch taken at each `&` so far, from 1."""


class Derivation:
    def __init__(self, spec: Spec, query: int, proof: Proof, spelling: Spelling) -> None:
        self.query = query
        self.proof = proof
        self.spelling = spelling
        self.starts = start_states(spec.program, query, proof)
        self.steps: list[ShownStep] = []
        self.length = 0
        self._spec = spec
        for firing in firings(spec.program, query, proof):
            before = None if firing.parent is None else self.steps[firing.parent]
            siblings = self.starts if before is None else before.firing.after
            path = () if before is None else before.path
            if len(siblings) > 1:
                path = (*path, firing.branch + 1)
            self.length += bool(firing.after)
            self.steps.append(ShownStep(firing, self.length if firing.after else None, path))

    @property
    def is_branching(self) -> bool:
        return any(step.path for step in self.steps)

    def state(self, atoms: Multiset) -> str:
        return multiset_text(atoms, self._names.__getitem__, self.spelling)

    def rewriting(self, firing: Firing) -> str:
        """What the step consumed, an arrow, and what it produced in each branch."""
        branches = [self.state(atoms) for atoms in firing.produced]
        if len(branches) > 1:
            branches = [f"({text})" if self.spelling.par in text else text for text in branches]
        exact = isinstance(self._spec.program.clauses[firing.clause].body, One)
        body = " & ".join(branches) or (self.spelling.one if exact else self.spelling.top)
        return f"{self.state(firing.consumed)} {self.spelling.arrow} {body}"

    def atom(self, atom: Atom) -> str:
        return atom_text(atom, self._names.__getitem__)

    def term(self, term: Term) -> str:
        return term_text(term, self._names.__getitem__)

    @cached_property
    def _names(self) -> dict[int, str]:
        """Each name is called after the variable that first took it: x1, x2, na1."""
        spec = self._spec
        uses = [(spec.queries[self.query].variables, self.proof.values)]
        uses += [(spec.clauses[s.clause].variables, s.values) for s in self.proof.steps if s.values]
        names: dict[int, str] = {}
        counters: dict[str, count[int]] = {}
        taken: set[int | str] | None = None
        for variables, values in uses:
            for variable, value in zip(variables, values, strict=True):
                for name in leaves(value):
                    if isinstance(name, int) and name not in names:
                        taken = _constants(spec) if taken is None else taken
                        stem = "".join(filter(str.isalpha, variable.lower())) or "v"
                        numbered = (f"{stem}{n}" for n in counters.setdefault(stem, count(1)))
                        names[name] = next(text for text in numbered if text not in taken)
        return names


def _constants(spec: Spec) -> set[int | str]:
    clauses, queries = spec.program.clauses, spec.program.queries
    bodies = [*(clause.body for clause in clauses), *(query.goal for query in queries)]
    atoms: Iterable[Atom] = {copies.atom for body in bodies for copies in written_atoms(body)} | {
        atom for clause in clauses for atom, _ in clause.head
    }
    return {leaf for atom in atoms for leaf in leaves(atom)}
