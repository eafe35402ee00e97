"""The states from which one branch of a clause leads to a state that holds a fact.

After the step, each atom of the fact was made by the body, was made by an `each`, or was there
before and stayed. What else was made must avoid the fact's absences, and what was there before
must avoid the clause's.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from lo_lsp.semantics.kernel.conditional.cases import (
    LOCAL,
    Case,
    case_of,
    has_name,
    localised,
    put_part,
    put_tests,
    to_fit,
    ways_to_miss,
)
from lo_lsp.semantics.kernel.formulas import (
    Bag,
    Rule,
    Tick,
    Values,
    bag,
    minus,
    numbers,
    plus,
    put,
    put_all,
    unifier,
)
from lo_lsp.semantics.kernel.steps import ample, joined, linear
from lo_lsp.semantics.logic.formulas import Absence, Atom, Broadcast, Comparison, is_persistent

_Origin = tuple[Values, Bag, Bag, tuple[tuple[int, Broadcast], ...]]
"""The unifier, what was made and is not the fact's, what stayed, and each use of an `each`."""


def predecessors(rule: Rule, branch: Bag, fact: Case, tick: Tick) -> Iterator[Case | None]:
    first = rule.variable_count
    apart = {variable: first + variable for variable in numbers(fact.atoms)}
    names = {variable: -1 - age for age, variable in enumerate(rule.bound)}
    eaches = [localised(each, first) for each in rule.broadcasts]
    wanted = put_all(fact.atoms, apart)
    unused = count(first + len(apart))
    for values, spare, stayed, uses in _origins(wanted, branch, eaches, names, unused, tick):
        if not (uses or fact.absences) and stayed == wanted:
            continue  # The fact held before the step.
        own = {variable: put(variable, values) for variable in range(first)}
        its = {old: put(new, values) for old, new in apart.items()}
        sent = [(position, put_part(each, values)) for position, each in uses]
        rest = plus(put_all(stayed, values), bag((each.atom, 1) for _, each in sent))
        if has_name([*rest, *(value for key, value in own.items() if key not in names)]):
            continue
        head, broadcasts = put_all(rule.head, own), [put_part(each, own) for each in eaches]
        before = [put_part(localised(no, first), own) for no in rule.absences]
        after = [put_part(no, its) for no in fact.absences]
        lasting = [atom for atom in (*head, *rest) if is_persistent(atom)]
        misses = [to_fit(no, atom) for no in before for atom in (*rest, *lasting)]
        misses += [to_fit(no, atom) for no in after for atom in (*spare, *lasting)]
        misses += [to_fit(each, atom) for each in broadcasts for atom in put_all(stayed, values)]
        misses += [to_fit(other, each.atom) for n, each in sent for other in broadcasts[:n]]
        tests = [*put_tests(rule.comparisons, own), *put_tests(fact.tests, its)]
        tests += [test for _, each in sent for test in each.comparisons]
        absences = before + [earlier for no in after for earlier in _carried(no, broadcasts)]
        for chosen in ways_to_miss(miss for miss in misses if miss is not None):
            tick()
            yield case_of(plus(head, rest), [*tests, *chosen], absences)


def _origins(
    wanted: Bag,
    made: Bag,
    eaches: list[Broadcast],
    names: Values,
    unused: Iterator[int],
    tick: Tick,
) -> Iterator[_Origin]:
    """An atom equals one that was made, or one more `each` makes it, or all its copies stayed."""
    pending: list[tuple[Bag, _Origin]] = [(wanted, (names, made, {}, ()))]
    seen = set()
    while pending:
        tick()
        wanted, (values, spare, stayed, uses) = pending.pop()
        wanted, spare = put_all(wanted, values), put_all(spare, values)
        wanted, spare = minus(wanted, ample(spare)), minus(spare, linear(wanted))
        if not wanted:
            yield values, spare, stayed, uses
            continue
        if uses:  # The same `each`es in another order come to the same.
            parts = (wanted, values, spare, stayed, bag((use, 1) for use in uses))
            if (key := tuple(frozenset(part.items()) for part in parts)) in seen:
                continue
            seen.add(key)
        atom = next(iter(wanted))
        alone = {atom: wanted[atom]}
        pending.append((minus(wanted, alone), (values, spare, plus(stayed, alone), uses)))
        for other in spare:
            if other[0] == atom[0] and (finer := unifier(atom, other, values)) is not None:
                pending.append((wanted, (finer, spare, stayed, uses)))
        for position, each in enumerate(eaches):
            own = (number for number in numbers([each.atom]) if number >= LOCAL)
            use = put_part(each, dict(zip(own, unused, strict=False)))
            more = plus(spare, dict(use.body)), stayed, (*uses, (position, use))
            for other, _ in use.body:
                if (finer := unifier(atom, other, values)) is not None:
                    pending.append((wanted, (finer, *more)))


def _carried(no: Absence, eaches: list[Broadcast]) -> Iterator[Absence]:
    """Before the step, no atom could have stayed and fitted it, or been rewritten to fit it."""
    sources: list[tuple[int, Atom, list[Comparison]]] = [(len(eaches), no.atom, [*no.comparisons])]
    for position, each in enumerate(eaches):
        for made, _ in each.body:
            if (tests := to_fit(no, made)) is not None:
                sources.append((position, each.atom, [*each.comparisons, *tests]))
    for position, atom, tests in sources:
        fits = [to_fit(each, atom) for each in eaches[:position]]
        if None not in fits:
            for chosen in ways_to_miss(fit for fit in fits if fit is not None):
                yield Absence(atom, (*tests, *chosen))


def with_premises(case: Case, atom: Atom, rule: Rule, source: Atom, first: int) -> Case:
    """The case, if its atom was the rule's `source`. No variable from `first` on is in use."""
    apart = {variable: first + variable for variable in range(rule.variable_count)}
    read = put_all(minus(rule.head, linear(rule.head)), apart)
    tests = (*put_tests(rule.comparisons, apart), Comparison(put(source, apart), "=", atom))
    return Case(joined(case.atoms, read), case.tests + tests, case.absences)
