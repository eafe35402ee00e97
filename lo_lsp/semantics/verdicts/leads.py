"""What the states seen so far say about a question that got no answer."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, permutations

from lo_lsp.semantics.logic.formulas import Atom, Multiset, is_persistent
from lo_lsp.semantics.logic.multisets import beyond, by_age
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.logic.terms import depth, is_variable, match, subterms
from lo_lsp.semantics.report import Growth, Lead
from lo_lsp.semantics.search.question import Explored, Question

STATES_LOOKED_AT = 2_000
EXAMPLE_LEVELS = 2
"""A term has kept growing once it is so much deeper than its rule writes it."""


def lead_of(question: Question) -> Lead:
    explored, rules = question.scarce.explored, question.system.rules
    states = explored[:: max(1, len(explored) // STATES_LOOKED_AT)]
    # What is built from facts that can be used at will, as an attacker does, is meant to grow.
    copied = {rule.head[0][0][0] for rule in rules if _copies(rule)}
    rules = [rule for rule in rules if rule.variable_count]
    rules = [r for r in rules if not all(is_persistent(a) or a[0] in copied for a, _ in r.head)]
    growth = next(chain(_terms(rules, states), _chains(rules, states)), None)
    return Lead(_safe_steps(explored), growth)


def _safe_steps(explored: Explored) -> int | None:
    steps, level, seen = -1, {0}, {0}
    while level and level <= explored.forks.keys():
        level = {n for state in level for fork in explored.forks[state] for n in fork} - seen
        seen |= level
        steps += 1
    return steps if steps > 0 and explored.is_complete else None


def _terms(rules: list[Rule], states: list[Multiset]) -> Iterator[Growth]:
    """Rules that put a variable deeper than they found it, in the same predicate."""
    seen = dict.fromkeys(atom for state in states for atom, _ in state)
    for rule in rules:
        for made in _made(rule):
            inside = {part for term in made[1:] for part in subterms(term) if is_variable(part)}
            taken = [atom for atom, _ in rule.head if atom[0] == made[0]]
            if any(depth(old) < depth(made) and inside & set(subterms(old)) for old in taken):
                deep = [atom for atom in seen if depth(atom) >= depth(made) + EXAMPLE_LEVELS]
                for atom in [atom for atom in deep if match(made, atom, {}) is not None][:1]:
                    yield Growth("term", rule.clause, by_age(((atom, 1),)))


def _chains(rules: list[Rule], states: list[Multiset]) -> Iterator[Growth]:
    """Rules that make an atom with two names, of which some state has three in a row."""
    for rule in rules:
        for made in _made(rule):
            places = [place for place, term in enumerate(made) if is_variable(term)]
            pairs = [pair for pair in permutations(places, 2) if made[pair[0]] not in rule.fresh]
            rows = (_row(state, made, *pair) for state in states for pair in pairs)
            if row := next(filter(None, rows), None):
                yield Growth("chain", rule.clause, by_age(row))
                return


def _row(state: Multiset, like: Atom, tail: int, head: int) -> Multiset | None:
    atoms = [atom for atom, _ in state if atom[0] == like[0] and len(atom) == len(like)]
    links = {atom[tail]: atom for atom in atoms if isinstance(atom[tail], int)}
    for first in links.values() if len(links) > 2 else ():
        second = links.get(first[head])
        third = second and links.get(second[head])
        if second and third and len({first, second, third}) == 3:
            return (first, 1), (second, 1), (third, 1)
    return None


def _made(rule: Rule) -> list[Atom]:
    return [atom for branch in rule.branches for atom in beyond(dict(branch), dict(rule.head))]


def _copies(rule: Rule) -> bool:
    return len(rule.head) == 1 and rule.branches == (((rule.head[0][0], 2),),)
