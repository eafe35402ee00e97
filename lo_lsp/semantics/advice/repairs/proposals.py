"""The edits that would block a trace, in the order in which a designer would think of them."""

from __future__ import annotations

from collections.abc import Iterator, Set

from lo_lsp.semantics.advice.offers import Edit, Fresh, Repair, Surplus
from lo_lsp.semantics.advice.repairs.conditions import Conditions
from lo_lsp.semantics.advice.repairs.editing import edited
from lo_lsp.semantics.advice.runs import Run
from lo_lsp.semantics.advice.shapes import hostile, knowledge, made, predicates, sources, taken
from lo_lsp.semantics.advice.situations import Part, variables_in
from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.logic.formulas import (
    Absence,
    Atom,
    Clause,
    Program,
    is_persistent,
    predicate_of,
)
from lo_lsp.semantics.logic.multisets import size
from lo_lsp.semantics.logic.rules import free_variables, is_target, rule_of, written_atoms
from lo_lsp.semantics.logic.step import rewrite
from lo_lsp.semantics.logic.trace import Firing

MOST_FIRINGS = 40
MOST_BYSTANDERS = 20
LIKELY, OTHER = 0, 2
"""Tiers. Each is followed by one for its edits that only restate the property."""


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
        # No process sees what an attacker knows, or the atom that stands for "one more may join".
        heads = [atom for index in self._sources for atom, _ in program.clauses[index].head]
        self._unseen = knowledge(program) | predicates(atom for atom in heads if len(atom) == 1)
        self._conditions = Conditions(program)
        rules = [clause for clause in program.clauses if not is_target(clause)]
        self._consumed = predicates(atom for rule in rules for atom in taken(rule))
        # Where rules meet only by passing atoms, none can be taken to see the whole state.
        self._sees_all = any(rule.absences or rule.broadcasts for rule in rules) or all(
            len(step.consumed) < 2 for step in steps if step.clause not in self._sources
        )

    def tiers(self) -> Iterator[list[Repair]]:
        """Likely are a slip, a comparison, more of what a rule has, and not doing a thing twice."""
        clauses = self._program.clauses
        rules = dict.fromkeys(step.clause for step in self._steps)
        fresh = [Repair(n, Fresh(v)) for n in rules for v in _loose_variables(n, clauses[n])]
        yield [each for each in fresh if each.clause in self._sources]
        yield [each for each in fresh if each.clause not in self._sources]
        tiers: list[dict[tuple[int, type, Edit], Repair]] = [{}, {}, {}, {}]
        for index in rules:
            for surplus in _surpluses(clauses[index], index in self._sources):
                tiers[LIKELY][index, Surplus, surplus] = Repair(index, surplus)
        for step in [s for s in self._steps if s.clause not in self._sources][:MOST_FIRINGS]:
            for tier, edit in self._guards(step):
                self._meter.tick()
                tiers[tier].setdefault((step.clause, type(edit), edit), Repair(step.clause, edit))
        for tier in tiers:
            yield sorted(tier.values(), key=lambda each: len(getattr(each.edit, "comparisons", ())))

    def _guards(self, step: Firing) -> Iterator[tuple[int, Edit]]:
        clause, conditions = self._program.clauses[step.clause], self._conditions
        for comparison in conditions.comparisons(step):
            yield (OTHER if comparison.relation == "=" else LIKELY), comparison
        rest = [atom for atom, _ in rewrite(step.before, step.consumed, ())]
        for atom in [a for a in rest if predicate_of(a) not in self._unseen][-MOST_BYSTANDERS:]:
            is_blunt = self._restates_property(step, atom)
            if self._sees_all:
                for broadcast in conditions.broadcasts(step, atom):
                    yield (LIKELY if clause.broadcasts else OTHER) + is_blunt, broadcast
            is_repeat = is_persistent(atom) and predicate_of(atom) in predicates(made(clause))
            for absence in conditions.absences(step, atom):
                if self._sees_all or self._is_local(clause, absence, is_blunt):
                    yield (LIKELY if clause.absences or is_repeat else OTHER) + is_blunt, absence

    def _is_local(self, clause: Clause, absence: Absence, is_blunt: bool) -> bool:
        """Whether the rule would ask about its own subject: in a record, or as its only test."""
        subjects = [atom[1:2] for atom, _ in clause.head if atom[1:] and not is_persistent(atom)]
        if absence.atom[1:2] not in subjects:
            return False
        tests_nothing = size(clause.head) == 1 and not clause.has_conditions
        return tests_nothing or not (is_blunt or predicate_of(absence.atom) in self._consumed)

    def _restates_property(self, step: Firing, atom: Atom) -> bool:
        """As "enter only if nobody is inside" does for mutual exclusion."""
        produced = {each for branch in step.produced for each, _ in branch}
        return atom in self._unsafe and not produced.isdisjoint(self._unsafe)


def _loose_variables(index: int, clause: Clause) -> list[int]:
    """Those that may take any value, and that no condition would lose sight of."""
    parts: tuple[Part, ...] = (*clause.comparisons, *clause.absences, *clause.broadcasts)
    tested = {variable for part in parts for variable in variables_in(part)}
    return [v for v in free_variables(rule_of(index, clause)) if v not in tested]


def _surpluses(clause: Clause, is_source: bool) -> Iterator[Surplus]:
    """A source may give less of something, but not none. No rule is left making nothing."""
    last_places = {copies.atom: n for n, copies in enumerate(written_atoms(clause.body))}
    for atom, place in last_places.items():
        may_go = not is_persistent(atom) and (not is_source or made(clause).get(atom, 0) > 1)
        if may_go and made(edited(clause, Surplus(place))):
            yield Surplus(place)
