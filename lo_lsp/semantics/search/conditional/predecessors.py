"""One step backward from a fact with conditions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import count
from typing import NamedTuple

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence import Situation
from lo_lsp.semantics.logic.formulas import (
    Absence,
    Broadcast,
    Multiset,
    Term,
    is_persistent,
)
from lo_lsp.semantics.logic.multisets import beyond
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.logic.terms import (
    Substitution,
    check_growth,
    has_function,
    replace,
    resolve,
    unify,
)
from lo_lsp.semantics.search.conditional.fitting import NEVER, fit, ways_to_miss
from lo_lsp.semantics.search.conditional.situations import (
    OWN,
    guards,
    has_name,
    own_variables,
    put,
    put_absence,
    put_atoms,
    put_broadcast,
    put_tests,
    simplified,
    variables,
)


class Origin(NamedTuple):
    """A way to account for a fact's atoms, while it is being worked out."""

    wanted: Multiset
    spare: Multiset
    """What the step makes beyond the atoms accounted for."""
    unifier: Substitution
    stayed: Multiset = ()
    rewritten: tuple[tuple[int, Broadcast], ...] = ()
    """For each atom that an `each` rewrote, which `each`, and its instance."""


class BackwardRules:
    """Only a rule that adds to a fact's atoms, or takes what it must lack, can make it hold."""

    def __init__(self, rules: Iterable[Rule], meter: Meter) -> None:
        self._adding: dict[Term, list[_Backward]] = {}
        self._taking: dict[Term, list[_Backward]] = {}
        for rule in rules:
            backward, head, body = _Backward(rule, meter), dict(rule.head), dict(rule.branches[0])
            sent = [atom for each in rule.broadcasts for atom, _ in each.body]
            for atom in (*beyond(body, head), *sent):
                self._adding.setdefault(atom[0], []).append(backward)
            for atom in (*beyond(head, body), *(each.atom for each in rule.broadcasts)):
                if not is_persistent(atom):
                    self._taking.setdefault(atom[0], []).append(backward)

    def predecessors(self, fact: Situation) -> Iterator[tuple[Situation, Rule, tuple[Term, ...]]]:
        """Each with its rule, and the terms that the rule's variables stand for."""
        rules = [rule for atom, _ in fact.atoms for rule in self._adding.get(atom[0], ())]
        rules += [rule for no in fact.absences for rule in self._taking.get(no.atom[0], ())]
        return (found for rule in dict.fromkeys(rules) for found in rule.predecessors(fact))


class _Backward:
    def __init__(self, rule: Rule, meter: Meter) -> None:
        first = rule.variable_count
        self.rule = rule
        self._guards = guards(rule)
        self._eaches = [put_broadcast(e, own_variables(e.atom, first)) for e in rule.broadcasts]
        self._meter = meter

    def predecessors(self, fact: Situation) -> Iterator[tuple[Situation, Rule, tuple[Term, ...]]]:
        rule, first = self.rule, self.rule.variable_count
        own = variables(fact.atoms)
        fact = put(fact, {variable: first + variable for variable in own})
        for origin in self._origins(fact, count(first + len(own))):
            if origin.stayed == fact.atoms and not fact.absences:
                continue  # The fact held already.
            values = {variable: resolve(variable, origin.unifier) for variable in origin.unifier}
            terms = [values.get(v, v) for v in range(first)]
            old = [term for v, term in enumerate(terms) if v not in rule.fresh]
            for earlier in self._before(put(fact, values), origin, values, old):
                self._meter.tick(10 + 3 * len(earlier.absences))
                if (simple := simplified(earlier)) is not None:
                    yield simple[0], rule, tuple([replace(term, simple[1]) for term in terms])

    def _origins(self, fact: Situation, unused: Iterator[int]) -> Iterator[Origin]:
        names: Substitution = {variable: -1 - n for n, variable in enumerate(self.rule.fresh)}
        pending, seen = [Origin(fact.atoms, put_atoms(self.rule.branches[0], names), names)], set()
        while pending:
            self._meter.tick(4)
            origin = _cancelled(pending.pop())
            wanted, spare, unifier, stayed, rewritten = origin
            if not wanted:
                yield origin
                continue
            if len(rewritten) > 1:
                key = (
                    wanted,
                    frozenset(spare),
                    stayed,
                    *sorted(rewritten, key=hash),
                    *unifier.items(),
                )
                if key in seen:
                    continue
                seen.add(key)
            atom = wanted[0][0]
            pending.append(Origin(wanted[1:], spare, unifier, (*stayed, wanted[0]), rewritten))
            sources = [(other, origin) for other, _ in spare if other[0] == atom[0]]
            for position, each in enumerate(self._eaches):
                if any(other[0] == atom[0] for other, _ in each.body):
                    renaming = dict(zip(own_variables(each.atom, OWN), unused, strict=False))
                    use = put_broadcast(each, renaming)
                    more = Origin(
                        wanted, spare + use.body, unifier, stayed, (*rewritten, (position, use))
                    )
                    sources += [(other, more) for other, _ in use.body]
            for other, source in sources:
                if (finer := unify(atom, other, unifier)) is not None:
                    if has_function(atom) or has_function(other):
                        check_growth(atom, finer)
                    values = {variable: resolve(variable, finer) for variable in finer}
                    now = put_atoms(wanted, values), put_atoms(source.spare, values)
                    pending.append(Origin(*now, finer, source.stayed, source.rewritten))

    def _before(
        self, fact: Situation, origin: Origin, values: Substitution, old: list[Term]
    ) -> Iterator[Situation]:
        rule, stayed = self.rule, put_atoms(origin.stayed, values)
        rewritten = [(n, put_broadcast(each, values)) for n, each in origin.rewritten]
        rest = (*stayed, *((each.atom, 1) for _, each in rewritten))
        if rule.fresh and any(map(has_name, [*old, *(atom for atom, _ in rest)])):
            return
        atoms = put_atoms((*put_atoms(rule.head, values), *rest), {})
        held = dict(atoms)
        if not fact.absences and all(held.get(atom, 0) >= n for atom, n in fact.atoms):
            return  # The fact held already.
        self._meter.tick((2 + len(fact.absences)) * len(self._eaches) + 2 * len(self._guards))
        eaches = [put_broadcast(each, values) for each in self._eaches]
        before = [put_absence(absence, values) for absence in self._guards]
        lasting = [item for item in atoms if is_persistent(item[0])]
        fits = [fit(no, atom) for no in before for atom, _ in (*rest, *lasting)]
        fits += [fit(no, atom) for no in fact.absences for atom, _ in (*origin.spare, *lasting)]
        fits += [fit(each, atom) for each in eaches for atom, _ in stayed]
        fits += [fit(earlier, each.atom) for n, each in rewritten for earlier in eaches[:n]]
        tests = (*fact.comparisons, *put_tests(rule.comparisons, values))
        tests += tuple([test for _, each in rewritten for test in each.comparisons])
        absences = (*before, *(no for later in fact.absences for no in _sources(later, eaches)))
        for missed in ways_to_miss(fits):
            yield Situation(atoms, tests + missed, absences)


def _cancelled(origin: Origin) -> Origin:
    wanted, spare = dict(origin.wanted), dict(origin.spare)
    for atom in wanted.keys() & spare.keys():
        both = min(wanted[atom], spare[atom])
        wanted[atom] -= both
        spare[atom] -= 0 if is_persistent(atom) else both
    left = (tuple([item for item in counts.items() if item[1]]) for counts in (wanted, spare))
    return Origin(next(left), next(left), *origin[2:])


def _sources(absence: Absence, eaches: list[Broadcast]) -> Iterator[Absence]:
    """What would have stayed to fit the absence, and what an `each` would have made fit it."""
    sources = [(absence, eaches)]
    for position, each in enumerate(eaches):
        for made, _ in each.body:
            if (tests := fit(absence, made)) is not None and tests != NEVER:
                sources.append((Absence(each.atom, each.comparisons + tests), eaches[:position]))
    for (atom, tests), earlier in sources:
        fits = [fit(each, atom) for each in earlier]
        if None not in fits:
            yield from (Absence(atom, tests + missed) for missed in ways_to_miss(fits))
