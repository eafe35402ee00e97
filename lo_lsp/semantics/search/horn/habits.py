"""What the rules' shapes tell about the predicates. A wrong guess here costs only a verdict."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from lo_lsp.semantics.logic.formulas import Atom, Predicate, Term, is_persistent, predicate_of
from lo_lsp.semantics.logic.multisets import beyond
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.logic.terms import has_function, is_ground, is_variable
from lo_lsp.semantics.search.system import System

TupleKind = tuple[Term, Term, int]
"""A predicate's name, a function symbol, and its arity."""


def tuple_kind(atom: Atom) -> TupleKind | None:
    if len(atom) == 2 and isinstance(term := atom[1], tuple):
        return atom[0], term[0], len(term) - 1
    return None


def fields(atom: Atom) -> list[Atom]:
    """`p(X)` and `p(Y)` for `p(f(X, Y))`."""
    return [(atom[0], field) for field in atom[1][1:]]  # type: ignore[index]


def parts(atom: Atom, tuples: Collection[TupleKind]) -> list[Atom]:
    """The atoms that are left once every tuple is split."""
    if tuple_kind(atom) in tuples:
        return [part for field in fields(atom) for part in parts(field, tuples)]
    return [atom]


class Habits:
    """The rules that copy an atom, build a tuple or take one apart, each with that atom."""

    def __init__(self, system: System) -> None:
        self.copiers: dict[Predicate, tuple[Rule, Atom]] = {}
        self.builders: dict[TupleKind, tuple[Rule, Atom]] = {}
        self.openers: dict[tuple[TupleKind, int], tuple[Rule, Atom]] = {}
        self.consumed: set[Predicate] = set()
        for rule in system.rules:
            for branch in rule.branches:
                self.consumed.update(map(predicate_of, beyond(dict(rule.head), dict(branch))))
            self.consumed.update(predicate_of(each.atom) for each in rule.broadcasts)
            if len(rule.branches) == 1 and not rule.fresh and not rule.has_conditions:
                self._study(rule)
        self.tuples = {
            kind: whole
            for kind, (_, whole) in self.builders.items()
            if all((kind, index) in self.openers for index in range(kind[2]))
        }
        self.builds = any(map(self._builds, system.rules))
        """Whether ever larger terms can be made of atoms that stay, as an attacker does."""

    def is_lasting(self, atom: Atom) -> bool:
        """Whether using the atom need not use it up."""
        return self.is_copied(atom) or predicate_of(atom) not in self.consumed

    def is_copied(self, atom: Atom) -> bool:
        return is_persistent(atom) or predicate_of(atom) in self.copiers

    def worth_tracking(self, targets: Sequence[Rule]) -> set[Predicate]:
        """The predicates whose number of copies can matter."""
        counted = set(self.consumed)
        for target in targets:
            held = [predicate_of(atom) for atom, n in target.head for _ in range(min(n, 2))]
            counted.update(predicate for predicate in held if held.count(predicate) > 1)
        counted -= {*self.copiers, *((name, 1) for name, _, _ in self.tuples)}
        return {predicate for predicate in counted if not is_persistent(predicate)}

    def _builds(self, rule: Rule) -> bool:
        body = dict(rule.branches[0])
        read = [a for a, _ in rule.head if is_general(a) and (a in body or self.is_lasting(a))]
        return any(made[0] == atom[0] for made in filter(has_function, body) for atom in read)

    def _study(self, rule: Rule) -> None:
        head, body = dict(rule.head), dict(rule.branches[0])
        made = list(beyond(body, head))
        # A ground atom that stays, such as the attacker itself, does not change a rule's kind.
        context = {a for a in head if is_ground(a) and (a in body or is_persistent(a))} - {*made}
        read = [atom for atom in head if atom not in context]
        if len(read) == 1 and read == made and head[read[0]] == 1 and is_general(read[0]):
            self.copiers.setdefault(predicate_of(read[0]), (rule, read[0]))
        if len(made) == 1 and (kind := _general_tuple(made[0])) and {*read} == {*fields(made[0])}:
            self.builders.setdefault(kind, (rule, made[0]))
        if len(read) == 1 and (kind := _general_tuple(read[0])) and rule.variable_count == kind[2]:
            for index, field in enumerate(fields(read[0])):
                if field in made:
                    self.openers.setdefault((kind, index), (rule, read[0]))


def is_general(term: Term) -> bool:
    """Whether its arguments are distinct variables."""
    arguments = term[1:] if isinstance(term, tuple) else ()
    return all(map(is_variable, arguments)) and len(set(arguments)) == len(arguments)


def _general_tuple(atom: Atom) -> TupleKind | None:
    kind = tuple_kind(atom)
    return kind if kind and is_general(atom[1]) else None
