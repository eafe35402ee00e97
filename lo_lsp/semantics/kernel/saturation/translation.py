"""A program as Horn clauses, which derive every atom of every run.

Take a run in which no name is made twice, and give each step a value of its own, its session.
Write each name as the term `#name` of its step's values and session: distinct names stay distinct,
so `=` and `!=` keep their meaning. Give each tracked copy the identity `#made` of its session,
which it keeps while steps put it back. Each step is then an instance of its rule's clauses, with
true conditions. Whatever else restricts a step is left out, which only lets more be derived.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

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
    HornClause,
    Saturation,
)
from lo_lsp.semantics.kernel.formulas import (
    Bag,
    Rule,
    Values,
    matcher,
    minus,
    numbers,
    put,
    put_all,
    unifier,
)
from lo_lsp.semantics.kernel.saturation.covering import instance
from lo_lsp.semantics.logic.formulas import Atom, Term, is_persistent, predicate_of

Tested = list[tuple[Atom, Values]]
"""The atom of a `no`, with a wildcard for each variable that is its alone."""


def translation(
    start: Bag, rules: list[Rule], targets: list[Rule], choices: Saturation
) -> Iterator[HornClause]:
    """The start is a rule with no head, whose session is a constant."""
    watched = [test for target in targets for test in _tested(target)]
    names = {name: n for n, name in enumerate(sorted(numbers(start), reverse=True))}
    first = Rule(-1, {}, [put_all(start, names)], len(names), [*names.values()], exact=False)
    for rule in (first, *rules):
        for branch in rule.branches:
            yield from _clauses(rule, _escaped_all(branch), choices, watched)
    for target in targets:
        yield from _clauses(target, None, choices, [])


def _clauses(
    rule: Rule, body: Bag | None, choices: Saturation, watched: Tested
) -> Iterator[HornClause]:
    tracked = choices.tracked
    head, own = _escaped_all(rule.head), range(rule.variable_count)
    unused = count(1 + max([len(own), *numbers(each.atom for each in rule.broadcasts)]))
    session: Term = next(unused) if rule.number >= 0 else "start"
    step = (*[variable for variable in own if variable not in rule.bound], session)

    def held(atom: Atom, identity: Term) -> Atom:
        is_tracked = predicate_of(atom) in tracked
        return (f"{HELD} {atom[0]}", *atom[1:], identity) if is_tracked else atom

    def copies(atoms: Bag) -> list[Atom]:
        listed = sorted([atom for atom in atoms if predicate_of(atom) in tracked], key=repr)
        return [atom for atom in listed for _ in range(min(atoms[atom], MOST_COPIES))]

    taken, made = minus(head, body or {}), minus(body or {}, head)
    read = [atom for atom in head if atom in (body or {}) or predicate_of(atom) not in tracked]
    hypotheses = [held(atom, next(unused)) for atom in read]
    conditions: list[Atom] = []
    for index, atom in enumerate(copies(taken)):
        hypotheses.append(held(atom, identity := next(unused)))
        conditions.append((TAKEN, identity, (f"#taker {rule.number} {index}", *step)))

    for test in _tested(rule):
        pattern = put(*test)
        if body is None:
            conditions.append((ENDS_WITHOUT, pattern))
        elif pattern in _patterns_met([test], body):  # After this step, the `no` is false for good.
            conditions.append((TAKEN, pattern, (f"#taker {rule.number}", *step)))
    conditions += [(ENDS_WITH, pattern) for pattern in _patterns_met(watched, body or {})]

    equal: Values | None = {}
    for left, relation, right in rule.comparisons:
        sides = _escaped(("", left, right))[1:]
        if relation == "=" and equal is not None:
            equal = unifier(sides[0], sides[1], equal)
        elif relation in ("!=", "<"):
            conditions.append((DIFFER, *sides))

    results: list[tuple[Atom, list[Atom]]] = [(TARGET, [])] if body is None else []
    results += [(atom, []) for atom in made if predicate_of(atom) not in tracked]
    for index, atom in enumerate(copies(made)):
        known = made[atom] <= MOST_COPIES
        mark = (f"#made {rule.number} {index}", session) if known else next(unused)
        results.append((held(atom, mark), []))
    for each in rule.broadcasts:
        found = held(_escaped(each.atom), next(unused))
        results += [(held(_escaped(atom), next(unused)), [found]) for atom, _ in each.body]

    recorded = [v for v in step[:-1] if (rule.number, v) not in choices.omitted] + [session]
    names = {variable: (f"{NAME} {rule.number} {variable}", *recorded) for variable in rule.bound}
    for conclusion, more in results:
        if equal is not None:
            clause = HornClause(conclusion, (*hypotheses, *more), tuple(conditions))
            yield instance(instance(clause, names), equal)


def _tested(rule: Rule) -> Tested:
    """Each `no` of a persistent fact that has no comparisons of its own."""
    tests: Tested = []
    for atom, comparisons in rule.absences:
        if is_persistent(atom) and not comparisons:
            alone = sorted(number for number in numbers([atom]) if number >= rule.variable_count)
            tests.append((_escaped(atom), {v: ("#any", str(n)) for n, v in enumerate(alone)}))
    return tests


def _patterns_met(tests: Tested, body: Bag) -> Iterator[Term]:
    for pattern, wildcards in tests:
        for atom in body:
            if (found := matcher(pattern, atom, {})) is not None:
                yield put(pattern, {**found, **wildcards})


def _escaped_all(atoms: Bag) -> Bag:
    return {_escaped(atom): copies for atom, copies in atoms.items()}


def _escaped(atom: Atom) -> Atom:
    symbol = f"{OWN}{atom[0]}" if str(atom[0]).startswith(OWN) else atom[0]
    return (symbol, *[_escaped(term) if isinstance(term, tuple) else term for term in atom[1:]])
