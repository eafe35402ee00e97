"""What a question uses of the language, so that no search meets a part that it would misread."""

from __future__ import annotations

from collections.abc import Iterable
from enum import Flag, auto

from lo_lsp.semantics.logic.formulas import Multiset
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.logic.terms import has_function


class Feature(Flag):
    NONE = 0
    BRANCHES = auto()
    """`&`."""
    ONE = auto()
    VARIABLES = auto()
    FUNCTIONS = auto()
    PLAIN = BRANCHES | ONE | VARIABLES | FUNCTIONS


def features_of(start: Multiset, rules: Iterable[Rule]) -> Feature:
    found: set[Feature] = set()
    atoms = {atom for atom, _ in start}
    for rule in rules:
        atoms.update([atom for part in (rule.head, *rule.branches) for atom, _ in part])
        if len(rule.branches) > 1:
            found.add(Feature.BRANCHES)
        if rule.exact:
            found.add(Feature.ONE)
        if rule.variable_count:
            found.add(Feature.VARIABLES)
    if any(map(has_function, atoms)):
        found.add(Feature.FUNCTIONS)
    return Feature(sum(feature.value for feature in found))
