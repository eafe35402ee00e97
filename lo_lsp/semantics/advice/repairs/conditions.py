"""The comparisons, `no`s and `each`s that would have changed one step of a trace.

They are made of what the spec has: its sorts, the constants that its rules name, and the order
only where it uses one. So none singles out one process, or compares a lock with a colour.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, count, islice, permutations

from lo_lsp.semantics.advice.shapes import body_of, made, predicates, sources, taken
from lo_lsp.semantics.logic.formulas import (
    Absence,
    Atom,
    Broadcast,
    Clause,
    Comparison,
    Program,
    Term,
    is_persistent,
    predicate_of,
)
from lo_lsp.semantics.logic.multisets import variable_uses
from lo_lsp.semantics.logic.order import is_true
from lo_lsp.semantics.logic.rules import (
    atoms_in,
    comparisons_in,
    is_target,
    rules_of,
)
from lo_lsp.semantics.logic.terms import leaves, match, variables_of
from lo_lsp.semantics.logic.trace import Firing
from lo_lsp.semantics.play.sorts import Place, Sorts

MOST_PATTERNS = 24


class Conditions:
    def __init__(self, program: Program) -> None:
        self._clauses = program.clauses
        rules = rules_of(program)
        self._sorts = Sorts(program, rules)
        starts = sources(program)
        steps = [rule for rule in rules if rule.branches and rule.clause not in starts]
        tested = [atom for rule in steps for atom in atoms_in(rule)]
        tested += [("", c.left, c.right) for rule in rules for c in comparisons_in(rule)]
        self._states = {leaf for atom in tested for leaf in leaves(atom) if isinstance(leaf, str)}
        """The constants that stand for a state, where others only tell processes apart."""
        self._joins = [rules[n] for n in sorted(starts) if not taken(program.clauses[n])]
        self._compares = any(map(comparisons_in, rules))

    def comparisons(self, step: Firing) -> Iterator[Comparison]:
        """Those that are false in the step, the weaker first."""
        values = dict(enumerate(step.values))
        return (each for each in self._comparisons(step) if not is_true(each, values))

    def absences(self, step: Firing, atom: Atom) -> Iterator[Absence]:
        """Those that the atom breaks. Two that wait for each other would wait for ever."""
        clause = self._clauses[step.clause]
        patterns = [
            each for each in self._patterns(step, atom) if not self._fits_newcomer(clause, each)
        ]
        for pattern in patterns:
            is_mutual = any(match(pattern, each, {}) is not None for each in taken(clause))
            # "Never again" is not what anyone means by a `no`.
            is_final = is_persistent(atom) and atom[1:] and not _shared(clause, pattern)
            if not (is_final or (is_mutual and self._has_one_way_out(atom))):
                yield Absence(pattern)
        for pattern in patterns:
            values = match(pattern, atom, dict(enumerate(step.values))) or {}
            for test in self._local_tests(step, pattern):
                if is_true(test, values):
                    yield Absence(pattern, (test,))

    def broadcasts(self, step: Firing, atom: Atom) -> Iterator[Broadcast]:
        """Those that turn the atom into something that this rule, or another `each`, has."""
        clause = self._clauses[step.clause]
        sent = [a for c in (clause, *self._clauses) for b in c.broadcasts for a, _ in b.body]
        own = len([a for b in clause.broadcasts for a in b.body])
        models = dict.fromkeys([*sent[:own], *taken(clause), *sent[own:], *made(clause)])
        if not sent:
            # With no `each` to go by, only a change that the atom can also make by itself.
            alone = [rule for rule in self._clauses if len(rule.head) == 1 and _takes(rule, atom)]
            models = {model: None for rule in alone if rule is not clause for model in made(rule)}
        for pattern in () if is_persistent(atom) else self._patterns(step, atom):
            for model in models:
                result = self._turned(pattern, model)
                if result is not None and result != pattern and not is_persistent(result):
                    yield Broadcast(pattern, ((result, 1),))

    def _comparisons(self, step: Firing) -> Iterator[Comparison]:
        clause, sorts = self._clauses[step.clause], self._variables(step)
        uses = variable_uses([*clause.head, *body_of(clause).items()])
        pairs = [(a, b) for a, b in permutations(sorts, 2) if sorts[a] == sorts[b]]
        ordered = [(a, b) for a, b in pairs if sorts[a] in self._sorts.ordered]
        yield from (Comparison(a, "!=", b) for a, b in pairs if a < b)
        yield from (Comparison(a, "<=", b) for a, b in ordered)
        yield from (Comparison(a, "<", b) for a, b in ordered)
        # A value that is received and then ignored may have been meant to be checked.
        stored = predicates(body_of(clause))
        received = variables_of(atom for atom, _ in clause.head if predicate_of(atom) not in stored)
        yield from (Comparison(a, "=", b) for a, b in pairs if a in received and uses[a] == 1)
        for variable, sort in sorts.items() if self._compares else ():
            for constant in self._sorts.written.get(sort, ()):
                if constant in self._states:
                    yield Comparison(variable, "!=", constant)

    def _local_tests(self, step: Firing, pattern: Atom) -> Iterator[Comparison]:
        """Between a variable of the pattern's own and one of the rule."""
        sorts = self._variables(step)
        for position, own in enumerate(pattern[1:], 1):
            if isinstance(own, int) and own not in sorts:
                sort = self._sort_at(pattern, position)
                for variable in [each for each in sorts if sorts[each] == sort]:
                    if sort in self._sorts.ordered:
                        yield from (Comparison(own, "<", variable), Comparison(variable, "<", own))
                    yield Comparison(own, "!=", variable)

    def _patterns(self, step: Firing, atom: Atom) -> Iterator[Atom]:
        """Those that fit the atom: with as many of the rule's variables as can be, then fewer."""
        sorts, clause = self._variables(step), self._clauses[step.clause]
        constants: dict[int, Term] = {}
        variables: dict[int, Term] = {}
        for position, value in enumerate(atom[1:], 1):
            sort = self._sort_at(atom, position)
            if value in self._states:
                constants[position] = value
            elif same := [v for v in sorts if sorts[v] == sort and step.values[v] == value]:
                variables[position] = same[0]
        choices = (
            dict((*shared, *fixed))
            for size in range(len(variables), -1, -1)
            for shared in combinations(variables.items(), size)
            for some in (1, 0, 2)
            for fixed in combinations(constants.items(), some)
        )
        for chosen in islice(choices, MOST_PATTERNS):
            own = count(_first_spare(clause))
            yield (atom[0], *[chosen[n] if n in chosen else next(own) for n in range(1, len(atom))])

    def _turned(self, pattern: Atom, model: Atom) -> Atom | None:
        """The pattern in the model's state. None unless the two are states of one thing."""
        if predicate_of(model) == predicate_of(pattern):
            pairs = zip(pattern, model, strict=True)
            return tuple([b if isinstance(a, str) and isinstance(b, str) else a for a, b in pairs])
        sorts = [[self._sort_at(a, n) for n in range(1, len(a))] for a in (pattern, model)]
        return (model[0], *pattern[1:]) if sorts[0] == sorts[1] else None

    def _variables(self, step: Firing) -> dict[int, Place]:
        """Those that a condition can see, with their sorts."""
        seen = [v for v in range(len(step.values)) if v not in step.fresh]
        return {variable: self._sorts.of((step.clause, variable)) for variable in seen}

    def _sort_at(self, atom: Atom, position: int) -> Place:
        return self._sorts.of((*predicate_of(atom), position))

    def _fits_newcomer(self, clause: Clause, pattern: Atom) -> bool:
        """Any number of processes may join and do nothing, and no rule should wait for them."""
        for rule in self._joins:
            for atom in made(self._clauses[rule.clause]):
                found = match(pattern, atom, {})
                # One that comes with a fresh name is nothing to a rule about an older one.
                if found is not None and not any(
                    found.get(variable) in rule.fresh for variable in range(clause.variable_count)
                ):
                    return True
        return False

    def _has_one_way_out(self, atom: Atom) -> bool:
        rules = [clause for clause in self._clauses if not is_target(clause)]
        return sum(_takes(rule, atom) for rule in rules) < 2


def _takes(rule: Clause, atom: Atom) -> bool:
    return any(match(each, atom, {}) is not None for each in taken(rule))


def _shared(clause: Clause, pattern: Atom) -> bool:
    return any(variable < clause.variable_count for variable in variables_of([pattern]))


def _first_spare(clause: Clause) -> int:
    atoms = [no.atom for no in clause.absences] + [each.atom for each in clause.broadcasts]
    return max([clause.variable_count - 1, *variables_of(atoms)]) + 1
