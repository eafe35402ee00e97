"""The situations in which a target fits."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import product

from lo_lsp.semantics.evidence import Situation
from lo_lsp.semantics.fixpoint.subsumption import name_counts
from lo_lsp.semantics.logic.formulas import Absence, Atom, Comparison, Multiset, is_persistent
from lo_lsp.semantics.logic.multisets import beyond
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.logic.terms import replace_in
from lo_lsp.semantics.search.conditional.situations import OWN, guards, put, simplified
from lo_lsp.semantics.search.system import System

MOST_WAYS = 16


def endings(target: Rule, system: System, by_premises: bool = False) -> Iterator[Situation]:
    """With `by_premises`, a persistent fact that only sums up others gives way to those.

    They last as it does, and they say more: a chosen value has no ballot, but its votes have.
    """
    absences = guards(target)
    for name, arity in sorted(system.present) if target.exact else ():
        absences += [] if is_persistent((name,)) else [Absence((name, *range(OWN, OWN + arity)))]
    width = max([rule.variable_count for rule in (target, *system.rules)])
    options = [
        (by_premises and _premises(atom, system, number * width)) or [Situation(((atom, count),))]
        for number, (atom, count) in enumerate(target.head, 1)
    ]
    if math.prod(map(len, options)) > MOST_WAYS:
        options = [[Situation((item,))] for item in target.head]
    for parts in product(*options):
        atoms = tuple([item for part in parts for item in part.atoms])
        tests = target.comparisons + tuple([test for part in parts for test in part.comparisons])
        if simple := simplified(put(Situation(atoms, tests, tuple(absences)), {})):
            yield simple[0]


def _premises(atom: Atom, system: System, first: int) -> list[Situation]:
    """One for each way to make the atom, or none unless all only read other facts."""
    makers = [
        (rule, made)
        for rule in system.rules
        for made, _ in rule.branches[0]
        if (made[0], len(made)) == (atom[0], len(atom))
    ]
    read = {other[0] for rule, _ in makers for other, _ in rule.head if is_persistent(other)}
    only_reads = all(_only_reads(rule) for rule, _ in makers)
    if (
        not (is_persistent(atom) and only_reads)
        or atom[0] in read | name_counts(system.start).keys()
    ):
        return []
    found = []
    for rule, made in makers:
        apart = {variable: first + variable for variable in range(rule.variable_count)}
        head, tests, _ = put(Situation(_lasting(rule), rule.comparisons), apart)
        found.append(Situation(head, (*tests, Comparison(replace_in(made, apart), "=", atom))))
    return found


def _lasting(rule: Rule) -> Multiset:
    return tuple([item for item in rule.head if is_persistent(item[0])])


def _only_reads(rule: Rule) -> bool:
    """Whether it needs some persistent fact, and uses nothing up."""
    taken = beyond(dict(rule.head), dict(rule.branches[0]))
    return bool(_lasting(rule)) and all(map(is_persistent, taken))
