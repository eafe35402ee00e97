"""Linear arguments: bounds that no step breaks, and the state equation."""

from __future__ import annotations

from collections.abc import Iterable

from lo_lsp.semantics.evidence import NAME, Bound, StateEquation, Weights
from lo_lsp.semantics.kernel.formulas import Bag, Rule, Tick, minus, numbers, require
from lo_lsp.semantics.kernel.signature import require_plain
from lo_lsp.semantics.logic.formulas import Atom, Term

Load = dict[Term | None, int]
"""What a multiset weighs for each term in the place of the name, and under None for all alike."""


def fits(pattern: Term, term: Term, surely: bool) -> bool:
    """Whether every instance of the term matches the pattern, or whether some instance may."""
    if isinstance(pattern, int):
        return True
    if isinstance(term, int) and term >= 0:
        return not surely
    if isinstance(pattern, tuple) and isinstance(term, tuple) and len(pattern) == len(term):
        return all(fits(*pair, surely) for pair in zip(pattern, term, strict=True))
    return pattern == term


class Scale:
    """Weighs multisets that may hold variables, erring on a chosen side."""

    def __init__(self, weights: Weights) -> None:
        self.patterns: dict[Term, list[tuple[Atom, int]]] = {}
        for pattern, weight in weights:
            self.patterns.setdefault(pattern[0], []).append((pattern, weight))

    def load(self, atoms: Bag, most: bool) -> Load:
        """The most, or the least, that an instance of the atoms weighs."""
        load: Load = {None: 0}
        for atom, count in atoms.items():
            for pattern, weight in self.patterns.get(atom[0], ()):
                if pattern == atom == atom[:1] or fits(pattern, atom, surely=most != (weight > 0)):
                    key = atom[pattern.index(NAME)] if NAME in pattern else None
                    load[key] = load.get(key, 0) + weight * count
        return load

    def gain(self, head: Bag, branch: Bag, most: bool = True) -> Load:
        gain = self.load(minus(branch, head), most)
        for key, weight in self.load(minus(head, branch), not most).items():
            gain[key] = gain.get(key, 0) - weight
        return gain

    def heaviest(self, atoms: Bag) -> int:
        """What every instance of the atoms weighs at least, for its heaviest name."""
        load = self.load(atoms, most=False)
        return load.pop(None) + max(load.values(), default=0)


def check_bound(bound: Bound, start: Bag, rules: Iterable[Rule], tick: Tick) -> None:
    """`rules` must hold every rule that can fire and produces a predicate with a weight."""
    require(all(weight > 0 for _, weight in bound.weights), "a bound's weight is not positive")
    scale = Scale(bound.weights)
    require(scale.heaviest(start) <= bound.limit, "the start breaks a bound")
    shared = scale.load(start, most=True)[None]  # No step raises it, as checked below.
    for rule in rules:
        tick()
        for branch in rule.branches:
            gain = scale.gain(rule.head, branch)
            total, ground = gain.pop(None), 0
            fresh = [gain.pop(variable, 0) for variable in rule.bound]
            holds = all(shared + total + weight <= bound.limit for weight in fresh)
            for term, weight in gain.items():
                if term is not None and numbers([term]):
                    total += max(0, weight)  # Any of the open terms may be the name at once.
                else:
                    ground = max(ground, weight)
            require(holds and total + ground <= 0, f"clause {rule.number + 1} breaks a bound")


def check_state_equation(
    equation: StateEquation, start: Bag, rules: list[Rule], targets: list[Rule], tick: Tick
) -> None:
    """Why it suffices: a step is its head and body, and some number of uses of each `each`.

    None of these changes the sum the wrong way. A state that fits a target is its head and more
    atoms, and those can only add to the sum: a pattern that could do worse is one that they lack.
    """
    sent = [
        rule._replace(head={each.atom: 1}, branches=[dict(each.body)])
        for rule in rules
        for each in rule.broadcasts
    ]
    rules = [rule._replace(broadcasts=()) for rule in rules + sent]
    require_plain(start, rules + targets)
    require(all(NAME not in pattern for pattern, _ in equation.weights), "a weight has a name")
    scale, modulus = Scale(equation.weights), equation.modulus
    require(modulus is None or modulus > 1, "the modulus is less than 2")

    def span(before: Bag, after: Bag) -> tuple[int, int]:
        return scale.gain(before, after, False)[None], scale.gain(before, after, True)[None]

    for rule in rules:
        tick()
        for branch in rule.branches:
            least, most = span(rule.head, branch)
            kept = most <= 0 if modulus is None else least == most and most % modulus == 0
            require(kept, f"clause {rule.number + 1} does not keep the weighted sum")
    for target in targets:
        lacked = {
            no.atom for no in target.absences if not numbers([no.atom]) and not no.comparisons
        }
        fixed = (p in lacked or (weight > 0 and not modulus) for p, weight in equation.weights)
        require(target.exact or all(fixed), "the state equation needs `one` or `no`")
        least, most = span(start, target.head)
        apart = least > 0 if modulus is None else least == most and most % modulus != 0
        require(apart, f"the weighted sum does not rule out clause {target.number + 1}")
