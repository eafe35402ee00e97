"""The language with its conditions, one state at a time, as docs/language.md words it.

A name is a Fraction, its age, so there is always another before, between and after.
"""

import re
from collections import Counter
from fractions import Fraction
from itertools import pairwise, product

from lo_lsp.semantics.logic.formulas import Copies, Forall, One, Par, With

UNNAMED = ["-7", "5", "zz", ("f", "a"), ("f", "b")]
"""With the new names, a few of the values that a variable of the body alone may take."""
MOST_STATES = 150
MOST_ATOMS = 7


def place(value):
    if isinstance(value, Fraction):
        return (3, value)
    if isinstance(value, tuple):
        return (2, value[0], len(value), [place(part) for part in value[1:]])
    return (0, int(value), value) if re.fullmatch(r"-?\d+", value) else (1, value)


def fill(term, values):
    if isinstance(term, tuple):
        return tuple(fill(part, values) for part in term)
    return values[term] if isinstance(term, int) else term


def fit(pattern, value, values):
    if isinstance(pattern, int):
        return values | {pattern: value} if values.get(pattern, value) == value else None
    if isinstance(pattern, str) or not isinstance(value, tuple) or len(value) != len(pattern):
        return values if pattern == value else None
    for pair in zip(pattern, value, strict=True):
        if (values := fit(*pair, values)) is None:
            return None
    return values


def true(comparisons, values):
    for left, relation, right in comparisons:
        a, b = place(fill(left, values)), place(fill(right, values))
        if not {"=": a == b, "!=": a != b, "<": a < b, "<=": a <= b}[relation]:
            return False
    return True


def fits(part, atom, values):
    found = fit(part.atom, atom, values)
    return found if found is not None and true(part.comparisons, found) else None


def lasts(atom):
    return atom[0].startswith("?")


def branches(goal):
    if isinstance(goal, Copies):
        return [[goal.atom] * goal.count]
    if isinstance(goal, Forall):
        return branches(goal.body)
    if isinstance(goal, With):
        return [branch for part in goal.parts for branch in branches(part)]
    if isinstance(goal, Par):
        return [[a for b in choice for a in b] for choice in product(*map(branches, goal.parts))]
    return []


def bound(goal):
    if isinstance(goal, Forall):
        return [*goal.variables, *bound(goal.body)]
    return [variable for part in getattr(goal, "parts", ()) for variable in bound(part)]


def inside(terms):
    for term in terms:
        yield term
        yield from inside(term[1:]) if isinstance(term, tuple) else ()


def names(terms):
    return sorted({term for term in inside(terms) if isinstance(term, Fraction)})


def state_of(atoms):
    ages = {name: Fraction(age) for age, name in enumerate(names(atoms))}

    def aged(term):
        return tuple(map(aged, term)) if isinstance(term, tuple) else ages.get(term, term)

    counts = Counter(map(aged, atoms))
    return frozenset((atom, 1 if lasts(atom) else count) for atom, count in counts.items())


def heads(patterns, atoms, values):
    if not patterns:
        yield values, atoms
        return
    for index, atom in enumerate(atoms):
        if (found := fit(patterns[0], atom, values)) is not None:
            rest = atoms if lasts(atom) else atoms[:index] + atoms[index + 1 :]
            yield from heads(patterns[1:], rest, found)


class Naive:
    def __init__(self, program):
        self.program = program
        self.is_whole = True
        """Whether every state and every value was tried."""

    def chosen(self, free, values, atoms):
        if not free:
            yield values
            return
        self.is_whole = False
        ages = names([*atoms, *values.values()]) or [Fraction(0)]
        new = [ages[0] - 1, ages[-1] + 1, *((a + b) / 2 for a, b in pairwise(ages))]
        for value in ["a", "b", "1", *UNNAMED, *ages, *new]:
            yield from self.chosen(free[1:], values | {free[0]: value}, atoms)

    def steps(self, clause, state):
        """For each way that the clause applies, the state of each branch."""
        atoms = [atom for atom, count in state for _ in range(count)]
        fresh = bound(clause.body)
        for matched, rest in heads([a for a, n in clause.head for _ in range(n)], atoms, {}):
            if isinstance(clause.body, One) and not all(map(lasts, rest)):
                continue
            free = [v for v in range(clause.variable_count) if v not in [*matched, *fresh]]
            for values in self.chosen(free, matched, atoms):
                blocked = (fits(no, a, values) is not None for no in clause.absences for a in rest)
                if not true(clause.comparisons, values) or any(blocked):
                    continue
                youngest = max(names([*atoms, *values.values()]), default=Fraction(0))
                values = values | {variable: youngest + n for n, variable in enumerate(fresh, 1)}
                kept = [made for atom in rest for made in self.sent(clause, atom, values)]
                made = ([fill(atom, values) for atom in b] for b in branches(clause.body))
                yield [state_of(kept + atoms_made) for atoms_made in made]

    @staticmethod
    def sent(clause, atom, values):
        for each in clause.broadcasts:
            if (found := fits(each, atom, values)) is not None:
                return [fill(made, found) for made, count in each.body for _ in range(count)]
        return [atom]

    def explore(self, query):
        """The goal's start states, and for each state its steps by clause."""
        ages = {variable: Fraction(age) for age, variable in enumerate(bound(query.goal))}
        starts = [state_of([fill(a, ages) for a in branch]) for branch in branches(query.goal)]
        graph, pending = {}, list(starts)
        for state in pending:
            if state in graph:
                continue
            if len(graph) > MOST_STATES or sum(count for _, count in state) > MOST_ATOMS:
                self.is_whole = False
                continue
            graph[state] = [
                (index, after)
                for index, clause in enumerate(self.program.clauses)
                for after in self.steps(clause, state)
            ]
            pending += [later for _, after in graph[state] for later in after]
        return starts, graph

    def judge(self, query):
        """Whether a proof was found, and the clauses that some path can apply."""
        starts, graph = self.explore(query)
        clauses, proved = self.program.clauses, set()
        while more := {
            state
            for state in graph.keys() - proved
            for index, after in graph[state]
            if clauses[index].kind == "clause" and proved.issuperset(after)
        }:
            proved |= more
        return proved.issuperset(starts), {index for steps in graph.values() for index, _ in steps}
