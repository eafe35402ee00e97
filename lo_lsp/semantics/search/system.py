"""A start state with the rules that can fire from it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, TypeVar, TypeVarTuple

from lo_lsp.semantics.logic.formulas import Atom, Multiset, Predicate, predicate_of
from lo_lsp.semantics.logic.rules import Rule, atoms_in, comparisons_in
from lo_lsp.semantics.logic.terms import is_ground, leaves
from lo_lsp.semantics.search.features import Feature, features_of

Made = TypeVar("Made")
Arguments = TypeVarTuple("Arguments")

SENDING = -1
SPARE_CONSTANT = "a"
"""The value for a free variable in a program that names no constant. The kernel agrees."""


class System:
    """A rule is dropped when its head needs a predicate that nothing reachable produces."""

    def __init__(self, start: Multiset, rules: Sequence[Rule]) -> None:
        self.start = start
        self.all_rules = rules
        self.present, live = _live(start, [*rules, *sendings(rules)])
        self.rules = [rule for rule in live if rule.clause != SENDING]
        self._derived: dict[object, Any] = {}

    def derived(self, make: Callable[[System, *Arguments], Made], *arguments: *Arguments) -> Made:
        """Made once, so that what it learns serves every later question about this system."""
        if (make, *arguments) not in self._derived:
            self._derived[make, *arguments] = make(self, *arguments)
        made: Made = self._derived[make, *arguments]
        return made

    @cached_property
    def features(self) -> Feature:
        return features_of(self.start, self.rules)

    @cached_property
    def branching(self) -> bool:
        return any(len(rule.branches) > 1 for rule in self.rules)

    @cached_property
    def is_net(self) -> bool:
        """Whether the rules are those of a Petri net, whose places are the atoms."""
        return not self.branching and all(map(is_ground, set(atoms_of(self.rules))))

    def atoms_with(self, targets: Sequence[Rule]) -> set[Atom]:
        return {*dict(self.start), *atoms_of([*self.all_rules, *targets])}

    def is_net_with(self, targets: Sequence[Rule]) -> bool:
        one_kind = len({target.exact for target in targets}) == 1
        return self.is_net and one_kind and all(map(is_ground, set(atoms_of(targets))))

    def may_reach(self, target: Rule) -> bool:
        return all(predicate_of(atom) in self.present for atom, _ in target.head)

    def absent(self, targets: Iterable[Rule]) -> tuple[Predicate, ...]:
        rules = (*self.all_rules, *sendings(self.all_rules), *targets)
        heads = {atom for rule in rules for atom, _ in rule.head}
        return tuple(sorted(set(map(predicate_of, heads)) - self.present))


def atoms_of(rules: Iterable[Rule]) -> Iterator[Atom]:
    return (atom for rule in rules for atom in atoms_in(rule))


def made_by(rule: Rule) -> tuple[Multiset, ...]:
    return rule.branches + tuple([each.body for each in rule.broadcasts])


def sendings(rules: Iterable[Rule]) -> list[Rule]:
    """Each `each` as a rule that needs its own atom and its rule's head."""
    return [
        Rule(SENDING, (*rule.head, (each.atom, 1)), (each.body,))
        for rule in rules
        for each in rule.broadcasts
    ]


def constants_of(system: System, targets: Sequence[Rule]) -> list[str]:
    tests = (test for rule in (*system.all_rules, *targets) for test in comparisons_in(rule))
    atoms = [*system.atoms_with(targets), *(("", left, right) for left, _, right in tests)]
    constants = {leaf for atom in atoms for leaf in leaves(atom) if isinstance(leaf, str)}
    return sorted(constants) or [SPARE_CONSTANT]


def _live(start: Multiset, rules: Sequence[Rule]) -> tuple[set[Predicate], list[Rule]]:
    waiting: dict[Predicate, list[int]] = {}
    for index, rule in enumerate(rules):
        for atom, _ in rule.head:
            waiting.setdefault(predicate_of(atom), []).append(index)
    missing = [len(rule.head) for rule in rules]
    present: set[Predicate] = set()
    seen: set[Atom] = set()
    produced = [start, *(part for rule in rules if not rule.head for part in rule.branches)]
    while produced:
        for atom, _ in produced.pop():
            if atom not in seen:
                seen.add(atom)
                present.add(predicate_of(atom))
                for index in waiting.pop(predicate_of(atom), ()):
                    missing[index] -= 1
                    if not missing[index]:
                        produced += rules[index].branches
    return present, [rule for rule, count in zip(rules, missing, strict=True) if not count]
