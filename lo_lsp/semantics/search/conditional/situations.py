"""Substitution and simplification in facts with conditions."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import lru_cache

from lo_lsp.semantics.evidence import Situation
from lo_lsp.semantics.logic.formulas import (
    Absence,
    Atom,
    Broadcast,
    Comparison,
    Multiset,
    Term,
    is_persistent,
)
from lo_lsp.semantics.logic.order import is_true
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.logic.terms import (
    Substitution,
    is_variable,
    leaves,
    replace,
    replace_in,
    resolve,
    unify,
)

OWN = 2**20
"""The variables that belong to one `no` or `each` start here, so that none is taken for another."""

Tests = tuple[Comparison, ...]
Values = Mapping[int, Term]


@lru_cache(maxsize=1 << 15)
def numbers(term: Term) -> tuple[int, ...]:
    """Its variables and names, each once."""
    return tuple(dict.fromkeys([leaf for leaf in leaves(term) if isinstance(leaf, int)]))


def has_name(term: Term) -> bool:
    return min(numbers(term), default=0) < 0


def variables(atoms: Multiset) -> list[int]:
    return list(dict.fromkeys([variable for atom, _ in atoms for variable in numbers(atom)]))


def mentioned(tests: Iterable[Comparison]) -> set[int]:
    return {number for left, _, right in tests for number in (*numbers(left), *numbers(right))}


def shared(absence: Absence) -> set[int]:
    """The variables that an absence has from its fact."""
    return {n for n in (*numbers(absence.atom), *mentioned(absence.comparisons)) if n < OWN}


def put_tests(tests: Iterable[Comparison], values: Values) -> Tests:
    return tuple([Comparison(replace(a, values), how, replace(b, values)) for a, how, b in tests])


def put_absence(absence: Absence, values: Values) -> Absence:
    return Absence(replace_in(absence.atom, values), put_tests(absence.comparisons, values))


def put_broadcast(each: Broadcast, values: Values) -> Broadcast:
    atom, tests = replace_in(each.atom, values), put_tests(each.comparisons, values)
    return Broadcast(atom, put_atoms(each.body, values), tests)


def put_atoms(atoms: Iterable[tuple[Atom, int]], values: Values) -> Multiset:
    counts: dict[Atom, int] = {}
    for atom, count in atoms:
        atom = replace_in(atom, values) if values else atom
        counts[atom] = 1 if is_persistent(atom) else counts.get(atom, 0) + count
    return tuple(counts.items())


def put(fact: Situation, values: Values) -> Situation:
    absences = tuple([put_absence(absence, values) for absence in fact.absences])
    return Situation(put_atoms(fact.atoms, values), put_tests(fact.comparisons, values), absences)


def own_variables(atom: Atom, first: int, to: int = OWN) -> Substitution:
    """A renaming of the variables from `first` up."""
    return {old: to + n for n, old in enumerate(v for v in numbers(atom) if v >= first)}


def guards(rule: Rule) -> list[Absence]:
    return [put_absence(no, own_variables(no.atom, rule.variable_count)) for no in rule.absences]


def tidied(fact: Situation) -> Situation:
    """With its variables numbered from 0, and no comparison that follows from two others."""
    tests = dict.fromkeys(fact.comparisons)
    for test in fact.comparisons if len(tests) > 2 else ():
        low, how, high = test
        below = {b: h for a, h, b in tests if a == low and b != high and h != "!="}
        through = [{h, below[a]} for a, h, b in tests if b == high and a in below and h != "!="]
        if how != "!=" and any(how == "<=" or "<" in hows for hows in through):
            tests.pop(test, None)
    fact = fact._replace(comparisons=tuple(tests))
    return put(fact, {old: new for new, old in enumerate(variables(fact.atoms))})


def as_evidence(fact: Situation) -> Situation:
    """Each absence's own variables are numbered on from those of the atoms."""
    first, absences = len(variables(fact.atoms)), []
    for absence in fact.absences:
        own = own_variables(absence.atom, OWN, first)
        absences.append(put_absence(absence, own))
        first += len(own)
    return fact._replace(absences=tuple(absences))


def negation(test: Comparison) -> Comparison:
    left, how, right = test
    match how:
        case "=" | "!=":
            return Comparison(left, "!=" if how == "=" else "=", right)
        case _:
            return Comparison(right, "<=" if how == "<" else "<", left)


@lru_cache(maxsize=1 << 15)
def settled(test: Comparison) -> bool | None:
    """Its truth, if no variable matters. Any name in it is younger than every variable's value."""
    left, how, right = test
    if left == right or max((*numbers(left), *numbers(right)), default=-1) < 0:
        return is_true(test, {})
    if how in ("=", "!="):
        unifier = unify(left, right, {})
        return how == "!=" if unifier is None or any(map(has_name, unifier.values())) else None
    for side, answer in ((right, True), (left, False)):
        if isinstance(side, int) and not is_variable(side):
            return answer
    return None


def simplified(fact: Situation) -> tuple[Situation, Substitution] | None:
    """With no equation and no name, and what the equations fixed. None if it cannot hold."""
    unifier: Substitution | None = {}
    tests = []
    for test in fact.comparisons:
        if (known := settled(test)) is False:
            return None
        if known or has_name(test.left) or has_name(test.right):
            continue
        if test.relation != "=":
            tests.append(test)
        elif unifier is None or (unifier := unify(test.left, test.right, unifier)) is None:
            return None
    fact = fact._replace(comparisons=tuple(dict.fromkeys(tests)))
    if unifier:
        values = {variable: resolve(variable, unifier) for variable in unifier}
        again = simplified(put(fact, values))
        return again and (again[0], values)
    absences = dict.fromkeys(filter(None, map(_telling, fact.absences)))
    return fact._replace(absences=tuple(absences)), {}


def _telling(absence: Absence) -> Absence | None:
    """None if no atom that was there before a step could fit it, or if that cannot be said."""
    tests = tuple([test for test in absence.comparisons if settled(test) is not True])
    if has_name(absence.atom) or False in map(settled, tests):
        return None
    return None if min(mentioned(tests), default=0) < 0 else Absence(absence.atom, tests)
