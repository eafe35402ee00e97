"""A run as people read it: numbered steps, what each changes, and readable names for fresh ones."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import count
from typing import NamedTuple

from lo_lsp.semantics.evidence import Proof
from lo_lsp.semantics.logic.formulas import TOP, Atom, Multiset, One, Term, is_persistent
from lo_lsp.semantics.logic.multisets import beyond
from lo_lsp.semantics.logic.rules import atoms_in, comparisons_in, rule_of, written_atoms
from lo_lsp.semantics.logic.terms import leaves
from lo_lsp.semantics.logic.trace import Firing, firings, start_states
from lo_lsp.syntax.printer import Names, Spelling, atom_text, multiset_text, term_text
from lo_lsp.syntax.spec import Spec


class ShownStep(NamedTuple):
    firing: Firing
    number: int | None
    """From 1. A step that ends its branch in a property changes no state, and has none."""
    path: tuple[int, ...]
    """The branch taken at each `&` so far, from 1."""


class Change(NamedTuple):
    taken: Multiset
    read: Multiset
    """What the head needs and every branch still has. A property only reads."""
    given: tuple[Multiset, ...]


def change(consumed: Multiset, produced: Sequence[Multiset]) -> Change:
    """A head and the branches of a body, with what they have in common set apart."""
    branches = list(map(dict, produced))
    read = {
        atom: copies if is_persistent(atom) else min([copies, *(b.get(atom, 0) for b in branches)])
        for atom, copies in consumed
    }
    return Change(
        tuple(beyond(dict(consumed), read).items()),
        tuple(item for item in read.items() if item[1]),
        tuple(tuple(beyond(branch, read).items()) for branch in branches),
    )


class Derivation:
    """The proof may stop short of a property, as a run that is being played does."""

    def __init__(self, spec: Spec, query: int, proof: Proof, spelling: Spelling) -> None:
        self.spec = spec
        self.query = query
        self.proof = proof
        self.spelling = spelling
        self.starts = start_states(spec.program, query, proof)
        self._atom_texts: dict[Atom, str] = {}

    @cached_property
    def steps(self) -> list[ShownStep]:
        steps: list[ShownStep] = []
        numbers = count(1)
        for firing in firings(self.spec.program, self.query, self.proof):
            before = None if firing.parent is None else steps[firing.parent]
            siblings = self.starts if before is None else before.firing.after
            path = () if before is None else before.path
            if len(siblings) > 1:
                path = (*path, firing.branch + 1)
            steps.append(ShownStep(firing, next(numbers) if firing.after else None, path))
        return steps

    @cached_property
    def length(self) -> int:
        return sum(step.number is not None for step in self.steps)

    @property
    def is_branching(self) -> bool:
        return any(step.path for step in self.steps)

    def ending(self, clause: int) -> Firing:
        """The first step by this property. Its `consumed` are the atoms that fit it."""
        return next(step.firing for step in self.steps if step.firing.clause == clause)

    @property
    def statement(self) -> str:
        """What the run answers. Only for a `goal` is it bad news to reach a property."""
        program, last = self.spec.program, self.proof.steps[-1:]
        is_reachable = any(program.clauses[step.clause].kind == "reachable" for step in last)
        return "reachable" if is_reachable else program.queries[self.query].kind

    def state(self, atoms: Multiset) -> str:
        return multiset_text(atoms, self.name, self.spelling)

    def rewriting(self, firing: Firing) -> str:
        """What the step took, an arrow, and what it gave in each branch."""
        taken, read, given = change(firing.consumed, firing.produced)
        clause = self.spec.program.clauses[firing.clause]
        if clause.kind == "reachable":
            return self.state(read)
        if not given:
            end = self.spelling.one if isinstance(clause.body, One) else self.spelling.top
            return f"{self.state(read)} {self.spelling.arrow} {end}"
        branches = list(map(self.state, given))
        if len(branches) > 1:
            branches = [f"({text})" if self.spelling.par in text else text for text in branches]
        elif not given[0]:
            return f"takes {self.state(taken) if taken else 'nothing'}"
        body = " & ".join(branches)
        return f"{self.state(taken)} {self.spelling.arrow} {body}" if taken else f"gives {body}"

    def atom(self, atom: Atom) -> str:
        if atom not in self._atom_texts:
            self._atom_texts[atom] = atom_text(atom, self.name)
        return self._atom_texts[atom]

    def term(self, term: Term) -> str:
        return term_text(term, self.name)

    def name(self, name: int) -> str:
        return self._names[name]

    def names_after(self, clause: int, values: Sequence[Term]) -> Names:
        """The names as they would be with one more step. Those given so far stay."""
        names = dict(self._names)
        self._give_names(names, {}, self.spec.clauses[clause].variables, values)
        return names.__getitem__

    @cached_property
    def _names(self) -> dict[int, str]:
        names: dict[int, str] = {}
        counters: dict[str, count[int]] = {}
        spec = self.spec
        self._give_names(names, counters, spec.queries[self.query].variables, self.proof.values)
        for step in self.proof.steps:
            if step.values:
                self._give_names(names, counters, spec.clauses[step.clause].variables, step.values)
        return names

    def _give_names(
        self,
        names: dict[int, str],
        counters: dict[str, count[int]],
        variables: Sequence[str],
        values: Sequence[Term],
    ) -> None:
        """Each name is called after the variable that first took it: x1, x2, na1."""
        for variable, value in zip(variables, values, strict=False):
            for name in leaves(value):
                if isinstance(name, int) and name not in names:
                    stem = "".join(filter(str.isalpha, variable.lower())) or "v"
                    used = () if stem in counters else set(names.values())
                    numbered = (f"{stem}{n}" for n in counters.setdefault(stem, count(1)))
                    names[name] = next(
                        text for text in numbered if text not in self._written and text not in used
                    )

    @cached_property
    def _written(self) -> set[int | str]:
        """The spec's constants, which no name may be mistaken for."""
        clauses, queries = self.spec.program.clauses, self.spec.program.queries
        bodies = [*(clause.body for clause in clauses), *(query.goal for query in queries)]
        terms: set[Term] = {copies.atom for body in bodies for copies in written_atoms(body)}
        for clause in clauses:
            terms.update(atom for atom, _ in clause.head)
            if clause.has_conditions:
                rule = rule_of(0, replace(clause, body=TOP))
                terms.update(atoms_in(rule), *((c.left, c.right) for c in comparisons_in(rule)))
        return {leaf for term in terms for leaf in leaves(term)}
