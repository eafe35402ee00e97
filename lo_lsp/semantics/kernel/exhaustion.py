"""The check that a finite set of states, up to renaming, can never be left.

Why it suffices: the start is among the states, and each step from one of them has a branch that
is. So a proof would have a branch that ends in one of them, and none fits a target.

A variable that the head does not fix need only range over the constants and the names in the
state: nothing tells names apart, so a proof that uses another value works with a constant too.
A condition can tell, and then one new name for each such variable stands for all other values.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from lo_lsp.semantics.evidence import Exhaustion
from lo_lsp.semantics.kernel.formulas import (
    Bag,
    Rejected,
    Rule,
    Tick,
    Values,
    checked_bag,
    embeddings,
    embeds,
    numbers,
    put_all,
    require,
)
from lo_lsp.semantics.kernel.signature import Signature, free_variables
from lo_lsp.semantics.kernel.steps import ample, results
from lo_lsp.semantics.logic.formulas import Term, predicate_of


def check_exhaustion(
    exhaustion: Exhaustion, start: Bag, rules: list[Rule], targets: list[Rule], tick: Tick
) -> None:
    plentiful = set(exhaustion.plentiful)

    def scarce(atoms: Bag) -> Bag:
        return {atom: n for atom, n in atoms.items() if predicate_of(atom) not in plentiful}

    start = scarce(start)
    rules = [
        rule._replace(head=scarce(rule.head), branches=list(map(scarce, rule.branches)))
        for rule in rules + targets
    ]
    signature = Signature(start, rules)
    require(not (plentiful and signature.has_conditions), "a condition could see what is left out")
    states = [checked_bag(state) for state in exhaustion.states]
    atoms = {atom for state in states for atom in state}
    require(all(number < 0 for number in numbers(atoms)), "a state holds a variable")
    known = _UpToRenaming(states, signature.is_ordered, tick)
    require(known.holds(start), "the start is not among the states")

    having: dict[Term, set[int]] = {}
    for number, state in enumerate(states):
        for atom in state:
            having.setdefault(atom[0], set()).add(number)
    everywhere = set(range(len(states)))
    for rule in rules:
        needed = sorted((having.get(atom[0], set()) for atom in rule.head), key=len) or [everywhere]
        for state in map(states.__getitem__, set.intersection(*needed)):
            tick()
            for values in _instances(rule, state, signature, tick) if rule.variable_count else [{}]:
                # A target has no branch that could stay, so no state may fit one.
                after = results(rule, values, state)
                if not isinstance(after, str) and not any(map(known.holds, after)):
                    raise Rejected(f"clause {rule.number + 1} leads out of the states")


def _instances(rule: Rule, state: Bag, signature: Signature, tick: Tick) -> Iterator[Values]:
    for matched in embeddings(rule.head, ample(state), tick):
        names, free = numbers(state), free_variables(rule)
        finite = not (signature.has_functions or signature.is_ordered)
        require(finite or not free, f"clause {rule.number + 1} has infinitely many instances")
        youngest = min(names, default=0)
        unused = [youngest - 1 - n for n in range(len(free) + len(rule.bound))]
        fresh = dict(zip(rule.bound, unused[len(free) :], strict=True))
        others = unused[: len(free)] if signature.has_conditions else []
        for chosen in product([*signature.constants, *names, *others], repeat=len(free)):
            tick()
            yield {**matched, **fresh, **dict(zip(free, chosen, strict=True))}


class _UpToRenaming:
    """Where `<` can tell the age of names, a renaming must keep their order."""

    def __init__(self, states: list[Bag], keep_order: bool, tick: Tick) -> None:
        self._tick = tick
        self._keep_order = keep_order
        self._as_they_are = {frozenset(state.items()) for state in states}
        self._by_outline: dict[object, list[Bag]] = {}
        if numbers({atom for state in states for atom in state}):
            for state in states:
                as_pattern = put_all(state, {name: -name for name in numbers(state)})
                self._by_outline.setdefault(self._outline(state), []).append(as_pattern)

    def holds(self, state: Bag) -> bool:
        if frozenset(state.items()) in self._as_they_are:
            return True
        # Equal outlines have as many atoms and names, and the same constants in the same places.
        # So an embedding maps names onto names, one to one.
        patterns = self._by_outline.get(self._outline(state), ())
        return any(self._keep_order or embeds(pattern, state, self._tick) for pattern in patterns)

    def _outline(self, state: Bag) -> object:
        names = sorted(numbers(atom for atom in state if len(atom) > 1))
        blanks = {name: -1 - n * self._keep_order for n, name in enumerate(names)}
        return len(names), frozenset(put_all(state, blanks).items())
