"""One application of S_P to one clause: from a fact for each branch, the facts before them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import count, product
from typing import Generic, NamedTuple, TypeVar

from lo_lsp.semantics.budget import Meter, past_limit
from lo_lsp.semantics.fixpoint.subsumption import Fact
from lo_lsp.semantics.logic.formulas import Atom, Multiset, Term
from lo_lsp.semantics.logic.multisets import Counts, beyond, canonical, renamed, resolved, total
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.logic.terms import (
    Substitution,
    check_growth,
    has_function,
    leaves,
    resolve,
    unify,
    variables_of,
)

Entry = TypeVar("Entry")

MAX_UNIFICATIONS = 50_000


class Predecessor(NamedTuple):
    atoms: Multiset
    exact: bool
    unifier: Substitution
    """Gives the clause's variables their values."""
    renaming: Substitution
    """From the variables in those values to the variables of `atoms`."""


_Partial = tuple[Substitution, Counts, bool]
"""After some branches: the unifier, the context that they need, and whether `one` fixed it."""


def predecessors(
    rule: Rule, options: Sequence[Sequence[tuple[Fact, Entry]]], meter: Meter
) -> Iterator[tuple[Predecessor, tuple[Entry, ...]]]:
    """Each with the entry of the fact chosen for each branch, from that branch's options.

    Branch by branch, choices that come to the same are merged, so a wide `&` need not cost their
    product. A predecessor that one of its own facts would entail is left out.
    """
    names: Substitution = {variable: -1 - variable for variable in rule.fresh}
    partials: list[tuple[_Partial, tuple[Entry, ...]]] = [((names, {}, rule.exact), ())]
    unused = count(rule.variable_count)
    for branch, facts in zip(rule.branches, options, strict=True):
        merged: dict[object, tuple[_Partial, tuple[Entry, ...]]] = {}
        for (fact, entry), (partial, chosen) in product(facts, partials):
            meter.tick(2)
            variables = variables_of([atom for atom, _ in fact.atoms])
            wanted = renamed(fact.atoms, dict(zip(variables, unused, strict=False)))
            for extended in _through(branch, wanted, fact.exact, partial, meter):
                values = tuple([resolve(v, extended[0]) for v in range(rule.variable_count)])
                key = values, frozenset(extended[1].items()), extended[2]
                merged.setdefault(key, (extended, (*chosen, entry)))
        partials = list(merged.values())
    for (unifier, context, exact), chosen in partials:
        if not (names and _leaks(rule, unifier, context)):
            head = resolved(rule.head, unifier)
            atoms, renaming = canonical(total([*head.items(), *context.items()]))
            for atom, _ in atoms:
                if has_function(atom):
                    check_growth(atom, {})
            yield Predecessor(atoms, exact, unifier, renaming), chosen


def _through(
    branch: Multiset,
    wanted: Multiset,
    wanted_exactly: bool,
    partial: _Partial,
    meter: Meter,
) -> Iterator[_Partial]:
    """Grow the context, unless `one` has fixed it, until with the branch it gives `wanted`."""
    unifier, context, fixed = partial
    supply = resolved([*branch, *context.items()], unifier)
    for finer in _overlaps(wanted, supply, unifier, meter):
        needed, held = resolved(wanted, finer), resolved(context.items(), finer)
        given = resolved(supply.items(), finer)
        lacking = beyond(needed, given)
        if wanted_exactly:
            if beyond(given, needed):
                continue
        elif lacking == beyond(needed, held):
            continue  # The branch adds nothing that the fact needs.
        if not (fixed and lacking):
            yield finer, total([*held.items(), *lacking.items()]), fixed or wanted_exactly


def _overlaps(
    wanted: Multiset, supply: Counts, unifier: Substitution, meter: Meter
) -> list[Substitution]:
    """Multiset unification. Atoms that become equal cancel, so no count is ever expanded."""
    ways: list[tuple[Substitution, tuple[Atom, ...], tuple[Atom, ...]]] = [(unifier, (), ())]
    last_tick = meter.ticks + 3 * MAX_UNIFICATIONS
    for atom, copies in wanted:
        for other, available in supply.items() if len(atom) > 1 else ():
            if atom[0] != other[0]:
                continue
            if meter.ticks > last_tick:  # One step must not keep the other searches waiting.
                raise past_limit(f"a step can be matched in more than {MAX_UNIFICATIONS:,} ways")
            for known, left, right in ways[:]:
                if left.count(atom) < copies and right.count(other) < available:
                    meter.tick(3)
                    finer = unify(atom, other, known)
                    if finer is not None and len(finer) > len(known):
                        for value in finer.values():
                            if isinstance(value, tuple):
                                check_growth(value, finer)
                        ways.append((finer, (*left, atom), (*right, other)))
    return [way[0] for way in ways]


def _leaks(rule: Rule, unifier: Substitution, context: Counts) -> bool:
    """Whether a fresh name shows in the context or in the value of a clause variable."""
    free = (resolve(v, unifier) for v in range(rule.variable_count) if v not in rule.fresh)
    terms: list[Term] = [*context, *free]
    return any(isinstance(leaf, int) and leaf < 0 for term in terms for leaf in leaves(term))


class Agenda(Generic[Entry]):
    """Semi-naive evaluation: the rules and facts to combine, as each new fact comes in."""

    def __init__(self, rules: Iterable[Rule], any_rule_may_help: bool = False) -> None:
        """Without weakening, a rule that adds nothing may still help by taking something away."""
        self._rules = [rule for rule in rules if rule.branches]
        self._earlier: dict[tuple[int, int], list[tuple[Fact, Entry]]] = {}
        self._everywhere: list[tuple[int, int]] = []
        self._producers: dict[Term, list[tuple[int, int]]] = {}
        for index, rule in enumerate(self._rules):
            for position, branch in enumerate(rule.branches):
                if any_rule_may_help:
                    self._everywhere.append((index, position))
                for name in {atom[0] for atom in beyond(dict(branch), dict(rule.head))}:
                    self._producers.setdefault(name, []).append((index, position))

    def add(
        self, fact: Fact, entry: Entry
    ) -> Iterator[tuple[Rule, list[list[tuple[Fact, Entry]]]]]:
        """Each rule with the options for each branch, of which one has the new fact alone."""
        slots = {slot for name in fact.by_name for slot in self._producers.get(name, ())}
        for index, position in self._everywhere or sorted(slots):
            rule = self._rules[index]
            if len(rule.branches) == 1:
                yield rule, [[(fact, entry)]]
                continue
            earlier = [self._earlier.setdefault((index, n), []) for n in range(len(rule.branches))]
            options = [*earlier[:position], [(fact, entry)], *earlier[position + 1 :]]
            if all(options):
                yield rule, options
            earlier[position].append((fact, entry))
