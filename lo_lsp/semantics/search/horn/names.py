"""Which of a step's values its fresh names can do without.

A name that records them all doubles in size with each message of a long protocol.
"""

from __future__ import annotations

from collections.abc import Sequence

from lo_lsp.semantics.logic.formulas import Predicate, Term, predicate_of
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.logic.terms import variables_of
from lo_lsp.semantics.search.horn.habits import Habits
from lo_lsp.semantics.search.system import made_by

Position = tuple[Predicate, int]


def remembered_variables(rules: Sequence[Rule], habits: Habits) -> set[tuple[int, int]]:
    """By clause, those that state carries over, unless they hold only the likes of an agent."""
    large: set[Position] = set()
    while more := {place for rule in rules for place in _filled_large(rule, large)} - large:
        large |= more
    return {
        (rule.clause, variable)
        for rule in rules
        if rule.fresh
        for variable in variables_of([a for a, _ in rule.head if not habits.is_lasting(a)])
        if variable not in _small(rule, large)
    }


def _small(rule: Rule, large: set[Position]) -> set[Term]:
    """The variables that stand for a constant, or for a name that records no value."""
    found = {
        term
        for atom, _ in rule.head
        for index, term in enumerate(atom)
        if isinstance(term, int) and (predicate_of(atom), index) not in large
    }
    return {*found, *(rule.fresh if len(rule.fresh) == rule.variable_count else ())}


def _filled_large(rule: Rule, large: set[Position]) -> list[Position]:
    small = _small(rule, large)
    return [
        (predicate_of(atom), index)
        for part in made_by(rule)
        for atom, _ in part
        for index, term in enumerate(atom)
        if not isinstance(term, str) and term not in small
    ]
