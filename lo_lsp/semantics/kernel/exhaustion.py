"""The check that a finite set of states, up to renaming, can never be left.

A variable that the head does not fix need only range over the constants and the names in the
state: nothing tells names apart, so a proof that uses another value works with a constant too.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from lo_lsp.semantics.evidence import Exhaustion
from lo_lsp.semantics.kernel.formulas import (
    Bag,
    Rule,
    Tick,
    checked_bag,
    embeddings,
    embeds,
    minus,
    numbers,
    plus,
    put_all,
    require,
    subterms,
)
from lo_lsp.semantics.kernel.index import Index
from lo_lsp.semantics.logic.formulas import Term, predicate_of

SPARE_CONSTANT = "a"
"""The signature is never empty: this stands in when the program names no constant."""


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
    bags = [start, *(part for rule in rules for part in (rule.head, *rule.branches))]
    parts = {part for atoms in bags for atom in atoms for part in subterms(atom)}
    constants: list[Term] = [part for part in parts if isinstance(part, str)] or [SPARE_CONSTANT]
    has_functions = any(isinstance(part, tuple) for part in parts)
    states = [checked_bag(state) for state in exhaustion.states]
    require(all(n < 0 for state in states for n in numbers(state)), "a state holds a variable")
    known = _UpToRenaming(states, tick)
    require(known.holds(start), "the start is not among the states")

    index = Index((rule.head, rule) for rule in rules)
    for state in states:
        tick()
        for rule in index.candidates(state):
            if rule.exact and sum(rule.head.values()) != sum(state.values()):
                continue
            # A target has no branch that could stay, so no state may fit one.
            for results in _firings(rule, state, None if has_functions else constants, tick):
                stays = any(map(known.holds, results))
                require(stays, f"clause {rule.number + 1} leads out of the states")


def _firings(
    rule: Rule, state: Bag, constants: list[Term] | None, tick: Tick
) -> Iterator[list[Bag]]:
    """The state of each branch, for every instance of the rule that applies."""
    for matched in embeddings(rule.head, state, tick):
        names = numbers(state)
        fresh = {old: min(names, default=0) - new for new, old in enumerate(rule.bound, 1)}
        written = numbers(atom for branch in rule.branches for atom in branch)
        free = list(written - matched.keys() - fresh.keys())
        require(not free or constants, f"clause {rule.number + 1} has infinitely many instances")
        context = minus(state, put_all(rule.head, matched))
        for chosen in product([*(constants or ()), *names], repeat=len(free)):
            tick()
            values = {**matched, **fresh, **dict(zip(free, chosen, strict=True))}
            yield [plus(context, put_all(branch, values)) for branch in rule.branches]


class _UpToRenaming:
    def __init__(self, states: list[Bag], tick: Tick) -> None:
        self._tick = tick
        self._by_outline: dict[object, list[Bag]] = {}
        for state in states:
            as_pattern = put_all(state, {name: -name for name in numbers(state)})
            self._by_outline.setdefault(self._outline(state), []).append(as_pattern)

    def holds(self, state: Bag) -> bool:
        # Equal outlines have as many atoms and names, and the same constants in the same places.
        # So an embedding maps names onto names, one to one.
        patterns = self._by_outline.get(self._outline(state), ())
        return any(embeds(pattern, state, self._tick) for pattern in patterns)

    @staticmethod
    def _outline(state: Bag) -> object:
        names = numbers(atom for atom in state if len(atom) > 1)
        blank = put_all(state, dict.fromkeys(names, -1))
        return len(names), frozenset(blank.items())
