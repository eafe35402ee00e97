"""Guesses at invariants: from counting, from the evidence, and from the steps to a property."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import combinations, count, islice

from lo_lsp.semantics.advice.shapes import hostile
from lo_lsp.semantics.advice.situations import normal
from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence import ANY, NAME, Bound, Closure, ConditionalClosure, Situation
from lo_lsp.semantics.logic.formulas import (
    Atom,
    Comparison,
    Multiset,
    Predicate,
    Program,
    Term,
    is_persistent,
)
from lo_lsp.semantics.logic.multisets import (
    canonical,
    total,
)
from lo_lsp.semantics.logic.rules import rules_of
from lo_lsp.semantics.logic.terms import leaves
from lo_lsp.semantics.report import Report
from lo_lsp.semantics.search.conditional.predecessors import BackwardRules
from lo_lsp.semantics.search.conditional.situations import simplified
from lo_lsp.semantics.search.conditional.targets import endings
from lo_lsp.semantics.search.features import Feature
from lo_lsp.semantics.search.linear.per_name import PerName
from lo_lsp.semantics.search.linear.places import PatternPlaces
from lo_lsp.semantics.search.system import System

MOST_HEADS_A_BOUND = 40
MOST_WRITTEN_COPIES = 8
FACTS_FOLLOWED = 12


def linear_families(system: System, meter: Meter) -> list[list[Multiset]]:
    """For each counting or per-name invariant, the least multisets that would break it."""
    if system.features & (Feature.PERSISTENT | Feature.EACH):
        return []
    per_name = PerName(system, PatternPlaces(system.start, system.rules), meter)
    bounds = dict.fromkeys(per_name.all_bounds())
    return [list(islice(_breaking(bound, meter), MOST_HEADS_A_BOUND)) for bound in bounds]


def _breaking(bound: Bound, meter: Meter) -> Iterator[Multiset]:
    """Those of one or two patterns."""
    mixes = [[(pattern, bound.limit // weight + 1)] for pattern, weight in bound.weights]
    pairs = (
        [(first, copies), (second, (bound.limit - copies * weight) // other + 1)]
        for (first, weight), (second, other) in combinations(bound.weights, 2)
        for copies in range(1, bound.limit // weight + 1)
    )
    for mix in (*mixes, *islice(pairs, MOST_HEADS_A_BOUND)):
        meter.tick()
        variables = count(NAME + 1)
        atoms: list[tuple[Atom, int]] = []
        for pattern, copies in mix:
            if ANY not in leaves(pattern):
                atoms.append((pattern, copies))
            elif copies <= MOST_WRITTEN_COPIES:
                atoms += [(_opened(pattern, variables), 1) for _ in range(copies)]
            else:
                break
        else:
            yield canonical(total(atoms))[0]


def _opened(pattern: Atom, variables: Iterator[int]) -> Atom:
    """The pattern with a variable of its own for each wildcard."""
    parts: list[Term] = [
        _opened(part, variables)
        if isinstance(part, tuple)
        else next(variables)
        if part == ANY
        else part
        for part in pattern
    ]
    return tuple(parts)


def uniqueness(predicates: Iterable[Predicate]) -> Iterator[Situation]:
    """That there is one atom for each first argument, or one last argument to a persistent fact."""
    for name, arity in predicates:
        atom = (name, *range(arity))
        if not is_persistent(atom):
            other = (*atom[:2], *range(arity, 2 * arity - 1))
            yield normal(Situation(tuple(total([(atom, 1), (other, 1)]).items())))
        elif arity > 1:
            atoms = (atom, 1), ((*atom[:-1], arity), 1)
            yield normal(Situation(atoms, (Comparison(arity - 1, "!=", arity),)))


def evidence_facts(report: Report) -> list[Situation]:
    """What the checked evidence rules out."""
    found: list[Situation] = []
    for refutation in (each for status in report.statuses.values() for each in status.refutations):
        if isinstance(refutation, ConditionalClosure):
            found += map(_with_equals_merged, refutation.facts)
        elif isinstance(refutation, Closure):
            found += map(Situation, refutation.facts)
    return list(dict.fromkeys(found))


def nearby_facts(program: Program, system: System, meter: Meter) -> list[Situation]:
    """The situations a few of the designer's steps before a property.

    Those before an attacker's step would only list the ways to wrap up a secret.
    """
    attacks = hostile(program)
    rules = BackwardRules([rule for rule in system.rules if rule.clause not in attacks], meter)
    properties = [r for r in rules_of(program) if program.clauses[r.clause].kind == "clause"]
    ends = [end for rule in properties if not rule.branches for end in endings(rule, system)]
    facts = [fact for fact in ends if fact]
    for fact in islice(facts, FACTS_FOLLOWED):
        facts += [found[0] for found in islice(rules.predecessors(fact), FACTS_FOLLOWED)]
    return list(dict.fromkeys(map(normal, facts)))


def _with_equals_merged(fact: Situation) -> Situation:
    """`X <= Y, Y <= X` is a search's way to say that they are one."""
    tests = [
        test._replace(relation="=") if test[1] == "<=" and test[::-1] in fact.comparisons else test
        for test in fact.comparisons
    ]
    if tests == list(fact.comparisons) or fact.absences:
        return fact
    simple = simplified(fact._replace(comparisons=tuple(tests)))
    return simple[0] if simple else fact
