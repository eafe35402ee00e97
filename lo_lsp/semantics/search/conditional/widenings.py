"""The small steps by which a fact comes to stand for more states."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import combinations, permutations

from lo_lsp.semantics.evidence import Situation
from lo_lsp.semantics.logic.formulas import Absence, Atom, Comparison, Multiset, Term, predicate_of
from lo_lsp.semantics.logic.rules import Rule, atoms_in, comparisons_in
from lo_lsp.semantics.logic.terms import leaves
from lo_lsp.semantics.search.conditional.differences import peeled, raised
from lo_lsp.semantics.search.conditional.domains import Domains
from lo_lsp.semantics.search.conditional.entailment import Case
from lo_lsp.semantics.search.conditional.situations import (
    OWN,
    mentioned,
    numbers,
    put_absence,
    put_atoms,
    shared,
    variables,
)
from lo_lsp.semantics.search.conditional.sorts import Sorts, places


class Widenings:
    def __init__(self, rules: list[Rule], domains: Domains, sorts: Sorts) -> None:
        self.in_turn = (self._open_arguments, self._any_zero, self._ranges, self._weaker_tests)
        self._domains = domains
        self._sorts = sorts
        self._ordered = {
            sorts.of(place)
            for rule in rules
            for atom in atoms_in(rule)
            for place, variable in places(atom)
            if any(variable in (a, b) for a, how, b in comparisons_in(rule) if "<" in how)
        }
        self._chained = {
            sorts.of(place)
            for link in links(rules, sorts)
            for place, variable in places(link.atoms[0][0])
            if variable == link.comparisons[0].left
        }

    def orderings(self, case: Case, atoms: Multiset) -> Iterator[Comparison]:
        """`<` between two variables that matter and that rules compare, if the case is open."""
        found = [item for atom, _ in atoms for item in places(atom)]
        sorts = {variable: self._sorts.of(place) for place, variable in found}
        compared = mentioned(case.situation.comparisons)
        uses = Counter(variable for _, variable in found)
        linked = [variable for variable in sorts if uses[variable] > 1 or variable in compared]
        for low, high in permutations(linked, 2):
            test = Comparison(low, "<", high)
            if sorts[low] == sorts[high] and sorts[low] in self._ordered and case.is_open(test):
                yield test

    def anonymous(self, fact: Situation) -> Situation:
        """With the constants that no rule asks for as distinct variables."""
        first = _unused(fact)
        chosen: dict[tuple[int, Term], int] = {}

        def hidden(atom: Atom) -> Atom:
            parts = list(atom)
            for position, term in enumerate(atom[1:], 1):
                values = self._domains.finite.get((predicate_of(atom), position), ())
                if len(values) > 1 and term in self._sorts.untested:
                    sort = self._sorts.of((atom[0], len(atom), position))
                    parts[position] = chosen.setdefault((sort, term), first + len(chosen))
            return tuple(parts)

        atoms = tuple([(hidden(atom), count) for atom, count in fact.atoms])
        apart = [(x, y) for (a, x), (b, y) in combinations(chosen.items(), 2) if a[0] == b[0]]
        tests = (*fact.comparisons, *(Comparison(x, "!=", y) for x, y in apart))
        absences = tuple([Absence(hidden(no.atom), no.comparisons) for no in fact.absences])
        return _with(fact._replace(comparisons=tests, absences=absences), atoms)

    def _open_arguments(self, fact: Situation) -> Iterator[Situation]:
        return (wider for wider, *_ in _openings(fact))

    def _any_zero(self, fact: Situation) -> Iterator[Situation]:
        """Numerals counted from any number instead of from the least of them."""
        numerals, counted = self._domains.numerals, self._domains.counted

        def ground(atom: Atom) -> list[int]:
            positions = range(1, len(atom))
            return [
                n for n in positions if (predicate_of(atom), n) in counted and not numbers(atom[n])
            ]

        values = [peeled(atom[n], numerals)[1] for atom, _ in fact.atoms for n in ground(atom)]
        if len(values) > 1:
            zero, least, atoms = _unused(fact), min(values), []
            for atom, count in fact.atoms:
                new = {
                    n: raised(zero, peeled(atom[n], numerals)[1] - least, numerals)
                    for n in ground(atom)
                }
                atoms.append((tuple([new.get(n, part) for n, part in enumerate(atom)]), count))
            yield _with(fact, atoms)

    def _ranges(self, fact: Situation) -> Iterator[Situation]:
        """A numeral, or a name in a chain, as that one or any later, or any earlier."""
        for wider, atom, path, term, variable in _openings(fact):
            is_numeral = (predicate_of(atom), path[0]) in self._domains.counted
            is_link = self._sorts.of((atom[0], len(atom), path[0])) in self._chained
            is_kept = set(numbers(term)) <= set(variables(wider.atoms))
            if len(path) == 1 and is_kept and (is_numeral or (is_link and numbers(term))):
                for test in (Comparison(term, "<=", variable), Comparison(variable, "<=", term)):
                    yield wider._replace(comparisons=(*wider.comparisons, test))

    def _weaker_tests(self, fact: Situation) -> Iterator[Situation]:
        tests, numerals = fact.comparisons, self._domains.numerals
        for index in range(len(tests)):
            yield fact._replace(comparisons=tests[:index] + tests[index + 1 :])
        for index, (left, how, right) in enumerate(tests):
            inner, count = peeled(left, numerals)
            weaker = []
            if count and how != "!=":
                weaker.append(Comparison(raised(inner, count - 1, numerals), how, right))
            if how == "<":
                weaker += [Comparison(left, "<=", right), Comparison(left, "!=", right)]
            for test in weaker:
                yield fact._replace(comparisons=(*tests[:index], test, *tests[index + 1 :]))


def links(rules: list[Rule], sorts: Sorts) -> Iterator[Situation]:
    """Guesses that a new name beside an old one of its sort is the younger in every such atom."""
    pairs = {
        (predicate_of(atom), new, old): None
        for rule in rules
        for branch in rule.branches
        for atom, _ in branch
        for new, name in enumerate(atom)
        for old, other in enumerate(atom)
        if name in rule.fresh and isinstance(other, int) and other not in rule.fresh
        if sorts.of((atom[0], len(atom), new)) == sorts.of((atom[0], len(atom), old))
    }
    for (name, arity), new, old in pairs:
        yield Situation((((name, *range(arity)), 1),), (Comparison(new - 1, "<=", old - 1),))


def narrower_absences(fact: Situation) -> Iterator[Situation]:
    """Without an absence, or with one that speaks only of a value that the atoms have."""
    absences = fact.absences
    for index in range(len(absences)):
        yield fact._replace(absences=absences[:index] + absences[index + 1 :])
    for index, absence in enumerate(absences):
        for own in (variable for variable in numbers(absence.atom) if variable >= OWN):
            for variable in variables(fact.atoms):
                narrow = put_absence(absence, {own: variable})
                yield fact._replace(absences=(*absences[:index], narrow, *absences[index + 1 :]))


def _openings(fact: Situation) -> Iterator[tuple[Situation, Atom, tuple[int, ...], Term, int]]:
    """The fact with one term of one atom made a new variable, and that atom, place and term."""
    new = _unused(fact)
    uses = [leaf for atom, count in fact.atoms for leaf in [*leaves(atom)] * min(count, 2)]
    for index, (atom, count) in enumerate(fact.atoms):
        before, after = fact.atoms[:index], fact.atoms[index + 1 :]
        for path, term, opened in _holes(atom, new):
            if not (isinstance(term, int) and uses.count(term) == 1):
                copies = [(atom, count - 1), (opened, 1)] if count > 1 else [(opened, 1)]
                yield _with(fact, [*before, *copies, *after]), atom, path, term, new


def _holes(atom: Atom, new: int) -> Iterator[tuple[tuple[int, ...], Term, Atom]]:
    for position, term in enumerate(atom[1:], 1):
        yield (position,), term, (*atom[:position], new, *atom[position + 1 :])
        for path, inner, opened in _holes(term, new) if isinstance(term, tuple) else ():
            yield (position, *path), inner, (*atom[:position], opened, *atom[position + 1 :])


def _with(fact: Situation, atoms: Iterable[tuple[Atom, int]]) -> Situation:
    """The fact with other atoms, and without what it said of variables that they lack."""
    merged = put_atoms(atoms, {})
    kept = set(variables(merged))
    tests = tuple([test for test in fact.comparisons if mentioned([test]) <= kept])
    return Situation(merged, tests, tuple([no for no in fact.absences if shared(no) <= kept]))


def _unused(fact: Situation) -> int:
    return max(variables(fact.atoms), default=-1) + 1
