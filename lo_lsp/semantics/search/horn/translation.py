"""Rules as Horn clauses: counts are forgotten, and a fresh name is a term of the step that made it.

The kernel has a translation of its own, and what comes out here must cover it.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import count
from typing import NamedTuple

from lo_lsp.semantics.evidence.saturation import (
    DIFFER,
    ENDS_WITH,
    ENDS_WITHOUT,
    HELD,
    MOST_COPIES,
    NAME,
    OWN,
    TAKEN,
    TARGET,
)
from lo_lsp.semantics.logic.formulas import (
    Absence,
    Atom,
    Multiset,
    Predicate,
    Term,
    is_persistent,
    predicate_of,
)
from lo_lsp.semantics.logic.multisets import Counts, beyond, names_in, renamed
from lo_lsp.semantics.logic.rules import Rule, atoms_in, split
from lo_lsp.semantics.logic.step import Move
from lo_lsp.semantics.logic.terms import (
    Substitution,
    match,
    replace_in,
    unify,
    variables_of,
)

START = "start"
"""The session of the start, which stands as a rule with no head."""


class Draft(NamedTuple):
    """A clause before its unifier is applied and it is simplified."""

    conclusion: Atom
    hypotheses: tuple[Atom, ...]
    conditions: tuple[Atom, ...]
    unifier: Substitution


def escaped(atom: Atom) -> Atom:
    """With no symbol that could be taken for one of the translation's own."""
    name = str(atom[0])
    arguments = [escaped(term) if isinstance(term, tuple) else term for term in atom[1:]]
    return OWN + name if name.startswith(OWN) else name, *arguments


class Translation:
    """A firing is the term `(n, *values, session)`: one step of `rules[int(n)]`."""

    def __init__(self, start: Multiset, rules: Sequence[Rule], targets: Sequence[Rule]) -> None:
        names = names_in(start)
        self._start_names = sorted(names, reverse=True)
        numbered = renamed(start, {name: n for n, name in enumerate(self._start_names)})
        first = Rule(-1, (), (numbered,), len(names), tuple(range(len(names))))
        self.rules = [first, *(part for rule in rules for part in split(rule)), *targets]
        self._watched = [(rule, no) for rule in targets for no in _lasting_absences(rule)]

    def drafts(
        self, tracked: Collection[Predicate], omitted: Collection[tuple[int, int]]
    ) -> Iterator[tuple[Draft, Atom]]:
        """Each clause, with the firing that it stands for."""
        for index, rule in enumerate(self.rules):
            step = _Step(rule, tracked)
            equal = step.equalities(omitted)
            if equal is not None:
                hypotheses, conditions = step.needs()
                conditions += step.conditions(self._watched)
                firing = (str(index), *range(rule.variable_count), step.session)
                for conclusion, more in step.results():
                    yield Draft(conclusion, (*hypotheses, *more), tuple(conditions), equal), firing

    def rule(self, firing: Atom) -> Rule:
        return self.rules[int(str(firing[0]))]

    def moves(self, firings: Sequence[Atom], names: Iterator[int]) -> list[Move]:
        """A value that nothing fixes becomes an old name, and a name yet to be made a variable."""
        chosen = dict(zip(variables_of(firings), names, strict=False))
        unmade: dict[Term, int] = {}

        def value(term: Term) -> Term:
            if not isinstance(term, tuple):
                return chosen[term] if isinstance(term, int) else term
            symbol = str(term[0])
            if not symbol.startswith(NAME):
                return symbol.removeprefix(OWN), *map(value, term[1:])
            if term[-1] == START:
                return self._start_names[int(symbol.split()[-1])]
            return unmade.setdefault((symbol, term[-1]), len(unmade))

        steps = [firing for firing in firings if firing[-1] != START]
        return [Move(self.rule(firing), tuple(map(value, firing[1:-1]))) for firing in steps]


class _Step:
    """The pieces of the clauses of one rule with at most one branch."""

    def __init__(self, rule: Rule, tracked: Collection[Predicate]) -> None:
        self._rule, self._tracked = rule, tracked
        self._head = {escaped(atom): copies for atom, copies in rule.head}
        self._body = {escaped(atom): copies for part in rule.branches for atom, copies in part}
        self._unused = count(1 + max([rule.variable_count, *variables_of(atoms_in(rule))]))
        self.session: Term = START if rule.clause < 0 else next(self._unused)
        self._values = [v for v in range(rule.variable_count) if v not in rule.fresh]

    def equalities(self, omitted: Collection[tuple[int, int]]) -> Substitution | None:
        clause = self._rule.clause
        recorded = [variable for variable in self._values if (clause, variable) not in omitted]
        equal: Substitution | None = {
            fresh: (f"{NAME} {clause} {fresh}", *recorded, self.session)
            for fresh in self._rule.fresh
        }
        for left, right in self._compared("="):
            equal = None if equal is None else unify(left, right, equal)
        return equal

    def needs(self) -> tuple[list[Atom], list[Atom]]:
        """A copy that the body puts back is only read, and keeps its identity."""
        kept = [a for a in self._head if a in self._body or predicate_of(a) not in self._tracked]
        taken = [self._held(atom) for atom in self._copies(beyond(self._head, self._body))]
        takings: list[Atom] = [
            (TAKEN, atom[-1], self._own("#taker", index)) for index, atom in enumerate(taken)
        ]
        return [*map(self._held, kept), *taken], takings

    def conditions(self, watched: Sequence[tuple[Rule, Absence]]) -> Iterator[Atom]:
        rule = self._rule
        yield from ((DIFFER, left, right) for left, right in self._compared("!=", "<"))
        yield from ((ENDS_WITH, met) for test in watched for met in self._met(*test))
        for absence in _lasting_absences(rule):
            pattern = _pattern(rule, absence, {})
            if not rule.branches:
                yield ENDS_WITHOUT, pattern
            elif pattern in self._met(rule, absence):
                yield TAKEN, pattern, (f"#taker {rule.clause}", *self._values, self.session)

    def results(self) -> Iterator[tuple[Atom, tuple[Atom, ...]]]:
        """Each conclusion, with the hypothesis that an `each` adds."""
        if not self._rule.branches:
            yield TARGET, ()
        made = beyond(self._body, self._head)
        yield from ((atom, ()) for atom in made if predicate_of(atom) not in self._tracked)
        for index, atom in enumerate(self._copies(made)):
            identity = f"#made {self._rule.clause} {index}", self.session
            yield self._held(atom, identity if made[atom] <= MOST_COPIES else None), ()
        for each in self._rule.broadcasts:
            for atom, _ in each.body:
                yield self._held(escaped(atom)), (self._held(escaped(each.atom)),)

    def _copies(self, atoms: Counts) -> list[Atom]:
        """The tracked ones, in the order in which the kernel numbers them."""
        tracked = sorted([atom for atom in atoms if predicate_of(atom) in self._tracked], key=repr)
        return [atom for atom in tracked for _ in range(min(atoms[atom], MOST_COPIES))]

    def _held(self, atom: Atom, identity: Term | None = None) -> Atom:
        if predicate_of(atom) not in self._tracked:
            return atom
        return f"{HELD} {atom[0]}", *atom[1:], identity or next(self._unused)

    def _own(self, kind: str, index: int) -> Term:
        return f"{kind} {self._rule.clause} {index}", *self._values, self.session

    def _compared(self, *relations: str) -> list[Atom]:
        tests = self._rule.comparisons
        return [escaped(("", c.left, c.right))[1:] for c in tests if c.relation in relations]

    def _met(self, rule: Rule, absence: Absence) -> list[Atom]:
        """The instances of another rule's `no` that this body makes false."""
        matches = (match(escaped(absence.atom), atom, {}) for atom in self._body)
        return [_pattern(rule, absence, values) for values in matches if values is not None]


def _lasting_absences(rule: Rule) -> list[Absence]:
    return [no for no in rule.absences if is_persistent(no.atom) and not no.comparisons]


def _pattern(rule: Rule, absence: Absence, values: Substitution) -> Atom:
    own = sorted(v for v in variables_of([absence.atom]) if v >= rule.variable_count)
    wildcards = {variable: ("#any", str(place)) for place, variable in enumerate(own)}
    return replace_in(escaped(absence.atom), values | wildcards)
