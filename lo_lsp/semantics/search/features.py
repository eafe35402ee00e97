"""What a question uses of the language, so that no search meets a part that it would misread."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from enum import Flag, auto
from functools import reduce
from operator import or_

from lo_lsp.semantics.logic.formulas import Atom, Multiset, is_persistent
from lo_lsp.semantics.logic.rules import Rule, atoms_in, comparisons_in
from lo_lsp.semantics.logic.terms import has_function


class Feature(Flag):
    NONE = 0
    BRANCHES = auto()
    """`&`."""
    ONE = auto()
    VARIABLES = auto()
    NAMES = auto()
    """`forall` in a rule."""
    FUNCTIONS = auto()
    PERSISTENT = auto()
    EQUALITY = auto()
    """`=` and `!=`."""
    ORDER = auto()
    NO_IN_RULE = auto()
    NO_IN_TARGET = auto()
    EACH = auto()
    CONDITIONS = PERSISTENT | EQUALITY | ORDER | NO_IN_RULE | NO_IN_TARGET | EACH
    PLAIN = BRANCHES | ONE | VARIABLES | NAMES | FUNCTIONS


def features_of(start: Multiset, rules: Iterable[Rule]) -> Feature:
    found: set[Feature] = set()
    atoms: set[Atom] = {atom for atom, _ in start}
    for rule in rules:
        atoms.update([atom for part in (rule.head, *rule.branches) for atom, _ in part])
        if rule.has_conditions:
            atoms.update(atoms_in(rule))
            found.update(_conditions_of(rule))
        if len(rule.branches) > 1:
            found.add(Feature.BRANCHES)
        if rule.exact:
            found.add(Feature.ONE)
        if rule.variable_count:
            found.add(Feature.VARIABLES | Feature.NAMES if rule.fresh else Feature.VARIABLES)
    if any(map(is_persistent, atoms)):
        found.add(Feature.PERSISTENT)
    if any(map(has_function, atoms)):
        found.add(Feature.FUNCTIONS)
    return reduce(or_, found, Feature.NONE)


def _conditions_of(rule: Rule) -> Iterator[Feature]:
    for left, relation, right in comparisons_in(rule):
        yield Feature.EQUALITY if relation in ("=", "!=") else Feature.ORDER
        if has_function((left, right)):
            yield Feature.FUNCTIONS
    if rule.absences:
        yield Feature.NO_IN_RULE if rule.branches else Feature.NO_IN_TARGET
    if rule.broadcasts:
        yield Feature.EACH
