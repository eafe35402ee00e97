"""The clauses kept so far, and whether they cover another. The kernel must find the same."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence.saturation import DIFFER
from lo_lsp.semantics.logic.formulas import Atom, Term
from lo_lsp.semantics.logic.terms import Substitution, match, replace_in
from lo_lsp.semantics.search.horn.clauses import Clause, is_lone
from lo_lsp.semantics.search.horn.conditions import must_differ
from lo_lsp.semantics.search.horn.habits import TupleKind, parts
from lo_lsp.semantics.search.horn.shapes import Shape, Shapes, may_unify

GLANCES_A_TICK = 40


@dataclass(eq=False, slots=True)
class _Entry:
    clause: Clause
    concluded: int
    """The symbols of the conclusion."""
    assumed: int
    """Those of the conditions, and of the hypotheses that are not `inner`."""
    inner: list[Atom]
    """In a solved clause, each `p(X)` of a part of the conclusion. Other clauses may derive it."""
    outer: list[Atom]
    port: Shape
    """Of the atom that it is resolved on."""


class Kept:
    def __init__(self, shapes: Shapes, tuples: Collection[TupleKind], meter: Meter) -> None:
        self._shapes = shapes
        self._tuples = tuples
        self._meter = meter
        self._by_conclusion: dict[Term, list[_Entry]] = {}
        self._facts: dict[Term, list[_Entry]] = {}
        self._by_port: dict[tuple[Term, bool], list[_Entry]] = {}

    def __iter__(self) -> Iterator[Clause]:
        return (entry.clause for entries in self._by_conclusion.values() for entry in entries)

    def add(self, clause: Clause) -> None:
        """The clauses that it subsumes go."""
        new, name = self._entry(clause), clause.conclusion[0]
        entries = self._by_conclusion.setdefault(name, [])
        self._meter.tick(5 + len(entries) // GLANCES_A_TICK)
        for old in [e for e in entries if e.concluded & new.concluded == new.concluded]:
            if old.assumed & new.assumed == new.assumed and self._replaces(new, old):
                entries.remove(old)
                self._partners(old.clause).remove(old)
        entries.append(new)
        self._partners(clause).append(new)
        if not clause.hypotheses and not clause.conditions:
            self._facts.setdefault(name, []).append(new)

    def meeting(self, atom: Atom, solved: bool) -> list[Clause]:
        """The solved clauses that may conclude the atom, or the others that may select it."""
        shape, entries = self._shapes[atom], self._by_port.get((atom[0], solved), ())
        self._meter.tick(1 + len(entries) * 3 // GLANCES_A_TICK)
        return [entry.clause for entry in entries if may_unify(shape, entry.port)]

    def fact_for(self, atom: Atom) -> Clause | None:
        """A clause that concludes the atom outright."""
        symbols, facts = self._shapes[atom].symbols, self._facts.get(atom[0], ())
        self._meter.tick(len(facts) // GLANCES_A_TICK)
        likely = (e.clause for e in facts if e.concluded & symbols == e.concluded)
        return next((f for f in likely if match(f.conclusion, atom, {}) is not None), None)

    def derives(self, atom: Atom, clause: Clause) -> bool:
        """Whether the atom follows from the clause's hypotheses and conditions."""
        return all(
            part in clause.hypotheses or self._concludes(part, clause)
            for part in parts(atom, self._tuples)
        )

    def _concludes(self, atom: Atom, clause: Clause) -> bool:
        entries = self._by_conclusion.get(atom[0], ())
        self._meter.tick(1 + len(entries) // GLANCES_A_TICK)
        concluded = self._shapes[atom].symbols
        assumed = self._shapes.symbols_in(clause.hypotheses + clause.conditions)
        for entry in [e for e in entries if e.concluded & concluded == e.concluded]:
            if entry.assumed & assumed != entry.assumed:
                continue
            self._meter.tick()
            values = match(entry.clause.conclusion, atom, {})
            if values is not None and self._fits(
                entry.outer, entry.clause.conditions, clause, values
            ):
                inner = [replace_in(lone, values) for lone in entry.inner]
                if all(self.derives(lone, clause) for lone in inner):
                    return True
        return False

    def _replaces(self, new: _Entry, old: _Entry) -> bool:
        """Whether it subsumes the old one, and covers whatever that did with derived hypotheses."""
        self._meter.tick()
        general, special = new.clause, old.clause
        if old.inner and any(map(is_lone, new.outer)):
            return False
        values = match(general.conclusion, special.conclusion, {})
        if values is None:
            return False
        return self._fits(general.hypotheses, general.conditions, special, values)

    def _fits(
        self,
        hypotheses: Sequence[Atom],
        conditions: Sequence[Atom],
        clause: Clause,
        values: Substitution,
    ) -> bool:
        """Whether each of them matches one of the clause's, and no two hypotheses the same."""
        shapes = self._shapes
        wanted = [*(test for test in conditions if test[0] != DIFFER), *hypotheses]
        differences = [test for test in conditions if test[0] == DIFFER]
        pending = [(0, values, clause.hypotheses)]
        while pending:
            done, values, left = pending.pop()
            if done == len(wanted):
                self._meter.tick(len(differences) * clause.size // 4)
                sides = (replace_in(test, values)[1:] for test in differences)
                if all(must_differ(one, other, clause.conditions) for one, other in sides):
                    return True
                continue
            pattern, is_hypothesis = wanted[done], done >= len(wanted) - len(hypotheses)
            size, _, _, symbols = shapes[pattern]
            for index, atom in enumerate(left if is_hypothesis else clause.conditions):
                if atom[0] == pattern[0] and shapes[atom].symbols & symbols == symbols:
                    self._meter.tick(1 + size // 8)
                    if (found := match(pattern, atom, values)) is not None:
                        rest = left[:index] + left[index + 1 :] if is_hypothesis else left
                        pending.append((done + 1, found, rest))
        return False

    def _entry(self, clause: Clause) -> _Entry:
        shapes, conclusion = self._shapes, clause.conclusion
        inner = [
            atom
            for atom in (clause.hypotheses if clause.selected is None else ())
            if is_lone(atom) and atom[1:] != conclusion[1:]
            if shapes[atom].variables & shapes[conclusion].variables
        ]
        outer = [atom for atom in clause.hypotheses if atom not in inner]
        assumed = shapes.symbols_in([*outer, *(c for c in clause.conditions if c[0] != DIFFER)])
        port = shapes[_port(clause)]
        return _Entry(clause, shapes[conclusion].symbols, assumed, inner, outer, port)

    def _partners(self, clause: Clause) -> list[_Entry]:
        return self._by_port.setdefault((_port(clause)[0], clause.selected is None), [])


def _port(clause: Clause) -> Atom:
    return clause.conclusion if clause.selected is None else clause.hypotheses[clause.selected]
