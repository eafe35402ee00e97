"""The edits that would block a trace, in the order in which a designer would think of them."""

from __future__ import annotations

from collections.abc import Iterator, Set
from enum import IntEnum, auto

from lo_lsp.semantics.advice.offers import Edit, Fresh, Repair, Surplus
from lo_lsp.semantics.advice.repairs.conditions import Conditions
from lo_lsp.semantics.advice.repairs.editing import edited
from lo_lsp.semantics.advice.repairs.sight import Sight
from lo_lsp.semantics.advice.runs import Run
from lo_lsp.semantics.advice.shapes import (
    hostile,
    made,
    predicates,
    reusable,
    sources,
    taken,
)
from lo_lsp.semantics.advice.situations import Part, variables_in
from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.logic.formulas import (
    Absence,
    Atom,
    Clause,
    Program,
    predicate_of,
)
from lo_lsp.semantics.logic.rules import free_variables, rule_of, written_atoms
from lo_lsp.semantics.logic.step import rewrite
from lo_lsp.semantics.logic.terms import Substitution, match
from lo_lsp.semantics.logic.trace import Firing

MOST_FIRINGS = 100
MOST_BYSTANDERS = 20


class _Tier(IntEnum):
    """A blunt edit only restates the property, as "enter if nobody is inside" does."""

    MISSING_FORALL = auto()
    LATE_FORALL = auto()
    LIKELY = auto()
    """A surplus atom, a comparison of two values, or more of what the rule has."""
    LIKELY_BUT_BLUNT = auto()
    NO_REPEAT = auto()
    """A `no` on what the rule is about to make."""
    OTHER = auto()
    BLUNT = auto()
    FAR_FETCHED = auto()


def proposals(
    program: Program, attack: Run, environment: Set[int], meter: Meter
) -> Iterator[list[Repair]]:
    """In tiers. Within one, the rules nearest to the unsafe state come first."""
    return _Proposer(program, attack, environment, meter).tiers()


class _Proposer:
    def __init__(self, program: Program, attack: Run, environment: Set[int], meter: Meter) -> None:
        self._program = program
        self._meter = meter
        *steps, ending = attack.firings(program)
        fixed = {*environment, *hostile(program)}
        self._steps = [s for s in reversed(steps) if s.after and s.clause not in fixed]
        self._unsafe = dict(ending.consumed)
        self._sources = sources(program)
        self._reusable = reusable(program)
        self._conditions = Conditions(program)
        self._sight = Sight(program, self._sources, steps)

    def tiers(self) -> Iterator[list[Repair]]:
        tiers: dict[_Tier, dict[object, Repair]] = {tier: {} for tier in _Tier}
        for step in self._steps[:MOST_FIRINGS]:
            for tier, edit in self._edits(step):
                self._meter.tick()
                tiers[tier].setdefault((step.clause, type(edit), edit), Repair(step.clause, edit))
        for edits in tiers.values():
            yield sorted(edits.values(), key=_is_qualified)

    def _edits(self, step: Firing) -> Iterator[tuple[_Tier, Edit]]:
        clause, is_source = self._program.clauses[step.clause], step.clause in self._sources
        for variable in _loose_variables(step.clause, clause):
            yield _Tier.MISSING_FORALL if is_source else _Tier.LATE_FORALL, Fresh(variable)
        yield from ((_Tier.LIKELY, surplus) for surplus in self._surpluses(clause, is_source))
        # To guard a source is to bound the number of processes.
        if is_source:
            return
        for comparison in self._conditions.comparisons(step):
            is_usual = comparison.relation != "=" and isinstance(comparison.right, int)
            yield _Tier.LIKELY if is_usual else _Tier.FAR_FETCHED, comparison
        rest = [atom for atom, _ in rewrite(step.before, step.consumed, ())]
        for atom in list(filter(self._sight.notices, rest))[-MOST_BYSTANDERS:]:
            yield from self._edits_against(step, atom)

    def _surpluses(self, clause: Clause, is_source: bool) -> Iterator[Surplus]:
        """A source may give less of something, but not none. No rule is left making nothing."""
        last_places = {copies.atom: n for n, copies in enumerate(written_atoms(clause.body))}
        for atom, place in last_places.items():
            predicate, left = predicate_of(atom), made(edited(clause, Surplus(place)))
            is_last = atom in made(clause) and predicate not in predicates(left)
            # The last of its kind, in the place of one of the head's, is a value being updated.
            is_needed = is_last and predicate in predicates(taken(clause))
            is_needed |= is_source and made(clause).get(atom, 0) < 2
            if left and not is_needed and predicate not in self._reusable:
                yield Surplus(place)

    def _edits_against(self, step: Firing, atom: Atom) -> Iterator[tuple[_Tier, Edit]]:
        clause = self._program.clauses[step.clause]
        produced = {each for branch in step.produced for each, _ in branch}
        is_blunt = atom in self._unsafe and not produced.isdisjoint(self._unsafe)
        likely = _Tier.LIKELY_BUT_BLUNT if is_blunt else _Tier.LIKELY
        other = _Tier.BLUNT if is_blunt else _Tier.OTHER
        for broadcast in self._conditions.broadcasts(step, atom) if self._sight.allows_each else ():
            yield likely if clause.broadcasts else other, broadcast
        for absence in self._conditions.absences(step, atom):
            if self._sight.allows_no(clause, absence, is_blunt):
                is_repeat = not is_blunt and _forbids_repeat(clause, absence)
                first = _Tier.NO_REPEAT if is_repeat else other
                yield likely if clause.absences else first, absence


def _is_qualified(repair: Repair) -> bool:
    return isinstance(repair.edit, Absence) and bool(repair.edit.comparisons)


def _forbids_repeat(clause: Clause, absence: Absence) -> bool:
    same: Substitution = {variable: variable for variable in range(clause.variable_count)}
    makes, takes = (
        any(match(absence.atom, atom, same) is not None for atom in atoms)
        for atoms in (made(clause), taken(clause))
    )
    return makes and not takes


def _loose_variables(index: int, clause: Clause) -> list[int]:
    """Those that may take any value, and that no condition would lose sight of."""
    parts: tuple[Part, ...] = (*clause.comparisons, *clause.absences, *clause.broadcasts)
    tested = {variable for part in parts for variable in variables_in(part)}
    return [v for v in free_variables(rule_of(index, clause)) if v not in tested]
