"""The check that a set of facts is closed under S_P, apart from states that cannot arise.

Why it suffices: by induction from the root, no sequent of a proof breaks a bound or holds an
absent predicate. So, by induction from the leaves, each holds an instance of a fact. The start
does not.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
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
from lo_lsp.semantics.kernel.signature import require_plain
from lo_lsp.semantics.kernel.weights import Scale, check_bound
from lo_lsp.semantics.logic.formulas import Atom, Term, predicate_of


def check_closure(
    closure: Closure, start: Bag, rules: list[Rule], targets: list[Rule], tick: Tick
) -> None:
    require_plain(start, rules + targets)
    absent = set(closure.absent)

    def is_absent(atoms: Bag) -> bool:
        return bool(absent) and not absent.isdisjoint(map(predicate_of, atoms))

    require(not is_absent(start), "the start holds a predicate that is said to be absent")
    rules = [rule for rule in rules if not is_absent(rule.head)]
    producers: dict[Term, list[tuple[int, int]]] = {}
    for index, rule in enumerate(rules):
        for position, branch in enumerate(rule.branches):
            require(not is_absent(branch), f"clause {rule.number + 1} produces an absent predicate")
            for atom in minus(branch, rule.head):
                producers.setdefault(atom[0], []).append((index, position))

    def producing(atoms: Iterable[Atom]) -> set[tuple[int, int]]:
        """Rules and branches. Any other leaves no more of these predicates than it found."""
        return {slot for atom in atoms for slot in producers.get(atom[0], ())}

    for bound in closure.bounds:
        raising = {index for index, _ in producing(pattern for pattern, _ in bound.weights)}
        check_bound(bound, start, [rules[index] for index in sorted(raising)], tick)
    facts = [checked_bag(fact) for fact in closure.facts]
    require(all(n >= 0 for fact in facts for n in numbers(fact)), "a fact holds a fresh name")
    cover = _Cover(closure, facts, tick)
    require(not cover.has_fact_in(start), "a fact holds at the start")
    for target in targets:
        covered = is_absent(target.head) or cover.rules_out(target.head)
        require(covered, f"clause {target.number + 1} is not ruled out")

    relevant: dict[int, list[list[Bag]]] = {}
    for fact in facts:
        for index, position in producing(fact):
            if index not in relevant:
                relevant[index] = [[] for _ in rules[index].branches]
            relevant[index][position].append(fact)
    for index, options in sorted(relevant.items()):
        for earlier in _predecessors(rules[index], options, tick) if all(options) else ():
            tick()
            covered = cover.rules_out(earlier) or is_absent(earlier)
            require(covered, f"the facts are not closed under clause {rules[index].number + 1}")


class _Cover:
    def __init__(self, closure: Closure, facts: list[Bag], tick: Tick) -> None:
        self._tick = tick
        self._facts = Index((fact, fact) for fact in facts)
        self._scales = [(Scale(bound.weights), bound.limit) for bound in closure.bounds]

    def rules_out(self, atoms: Bag) -> bool:
        return self.has_fact_in(atoms) or self._breaks_a_bound(atoms)

    def has_fact_in(self, atoms: Bag) -> bool:
        return any(embeds(fact, atoms, self._tick) for fact in self._facts.candidates(atoms))

    def _breaks_a_bound(self, atoms: Bag) -> bool:
        for index, (scale, limit) in enumerate(self._scales):
            if scale.heaviest(atoms) > limit:
                self._scales.insert(0, self._scales.pop(index))  # It is likely to serve again.
                return True
        return False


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
