"""The check that a set of facts is closed under S_P, apart from states that cannot arise.

Why it suffices: by induction from the root, no sequent of a proof breaks a bound or holds an
absent predicate. So, by induction from the leaves, each holds an instance of a fact. The start
does not.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, product

from lo_lsp.semantics.evidence import Closure
from lo_lsp.semantics.kernel.formulas import (
    Bag,
    Rule,
    Tick,
    Values,
    checked_bag,
    embeds,
    minus,
    numbers,
    plus,
    put,
    put_all,
    require,
    unifier,
)
from lo_lsp.semantics.kernel.index import Index
from lo_lsp.semantics.kernel.invariants import Invariants
from lo_lsp.semantics.kernel.signature import require_plain
from lo_lsp.semantics.logic.formulas import Term


def check_closure(
    closure: Closure, start: Bag, rules: list[Rule], targets: list[Rule], tick: Tick
) -> None:
    invariants = Invariants(closure.absent, closure.bounds, start, rules, tick)
    rules = invariants.rules
    require_plain(start, rules + [rule for rule in targets if not invariants.rule_out(rule.head)])
    facts = [checked_bag(fact) for fact in closure.facts]
    require(all(n >= 0 for fact in facts for n in numbers(fact)), "a fact holds a fresh name")
    index = Index((fact, fact) for fact in facts)

    def has_fact_in(atoms: Bag) -> bool:
        return any(embeds(fact, atoms, tick) for fact in index.candidates(atoms))

    def rules_out(atoms: Bag) -> bool:
        tick()
        return has_fact_in(atoms) or invariants.rule_out(atoms)

    require(not has_fact_in(start), "a fact holds at the start")
    for target in targets:
        require(rules_out(target.head), f"clause {target.number + 1} is not ruled out")

    # Any other branch leaves no more of a fact's predicates than it found.
    producers: dict[Term, list[tuple[int, int]]] = {}
    for number, rule in enumerate(rules if facts else ()):
        for position, branch in enumerate(rule.branches):
            for atom in minus(branch, rule.head):
                producers.setdefault(atom[0], []).append((number, position))
    relevant: dict[int, list[list[Bag]]] = {}
    for fact in facts:
        for number, position in {slot for atom in fact for slot in producers.get(atom[0], ())}:
            if number not in relevant:
                relevant[number] = [[] for _ in rules[number].branches]
            relevant[number][position].append(fact)
    for number, options in sorted(relevant.items()):
        rule = rules[number]
        closed = not all(options) or all(map(rules_out, _predecessors(rule, options, tick)))
        require(closed, f"the facts are not closed under clause {rule.number + 1}")


def _predecessors(rule: Rule, options: list[list[Bag]], tick: Tick) -> Iterator[Bag]:
    """The least states from which each branch comes to hold an instance of one of its facts."""
    names = {variable: -1 - variable for variable in rule.bound}
    free = [variable for variable in range(rule.variable_count) if variable not in names]
    partial: list[tuple[Values, Bag]] = [(names, {})]
    unused = count(rule.variable_count)
    for branch, facts in zip(rule.branches, options, strict=True):
        extended: dict[object, tuple[Values, Bag]] = {}
        for fact, (values, context) in product(facts, partial):
            tick()
            fact = put_all(fact, dict(zip(numbers(fact), unused, strict=False)))
            for finer in _overlaps(fact, plus(put_all(branch, values), context), values, tick):
                held = put_all(context, finer)
                held = plus(held, minus(put_all(fact, finer), plus(put_all(branch, finer), held)))
                extended[tuple([put(v, finer) for v in free]), frozenset(held.items())] = (
                    finer,
                    held,
                )
        partial = list(extended.values())
    for values, context in partial:
        if not names or all(n >= 0 for n in numbers([*context, *(put(v, values) for v in free)])):
            yield plus(put_all(rule.head, values), context)


def _overlaps(fact: Bag, supply: Bag, values: Values, tick: Tick) -> list[Values]:
    """The unifiers of each way to pair atoms of the two sides, none more often than its count."""
    ways: list[tuple[Values, Bag, Bag]] = [(values, fact, supply)]
    for wanted, given in product([atom for atom in fact if len(atom) > 1], supply):
        for values, left, right in ways[:] if wanted[0] == given[0] else ():
            tick()
            finer = unifier(wanted, given, values) if wanted in left and given in right else None
            if finer is not None and finer != values:
                ways.append((finer, minus(left, {wanted: 1}), minus(right, {given: 1})))
    return [values for values, _, _ in ways]
