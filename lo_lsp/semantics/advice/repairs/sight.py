"""What a rule may be asked to look at, judged by what the spec's rules look at already.

A `no` or an `each` sees the whole state at once. Where rules meet only by passing atoms, no process
could do that, and a repair that did would assume what the protocol has to achieve.
"""

from __future__ import annotations

from collections.abc import Iterable, Set

from lo_lsp.semantics.advice.shapes import copied, knowledge, lost, predicates, taken
from lo_lsp.semantics.logic.formulas import (
    Absence,
    Atom,
    Clause,
    Program,
    is_persistent,
    predicate_of,
)
from lo_lsp.semantics.logic.multisets import size
from lo_lsp.semantics.logic.rules import is_target
from lo_lsp.semantics.logic.terms import is_variable
from lo_lsp.semantics.logic.trace import Firing


class Sight:
    def __init__(self, program: Program, sources: Set[int], steps: Iterable[Firing]) -> None:
        rules = [clause for clause in program.clauses if not is_target(clause)]
        heads = [atom for index in sources for atom, _ in program.clauses[index].head]
        self._hidden = knowledge(program) | predicates(atom for atom in heads if len(atom) == 1)
        self._hidden |= set(filter(None, map(copied, rules))) - lost(rules)
        self._consumed = predicates(atom for rule in rules for atom in taken(rule))
        never_meet = all(len(step.consumed) < 2 for step in steps if step.clause not in sources)
        absences = [(rule, absence) for rule in rules for absence in rule.absences]
        waits = not all(is_persistent(no.atom) and _is_own(rule, no) for rule, no in absences)
        self.allows_each = any(rule.broadcasts for rule in rules) or (never_meet and not absences)
        self._sees_all = waits or never_meet or self.allows_each

    def notices(self, atom: Atom) -> bool:
        """No rule can wait out an attacker's knowledge, a copied fact, or the atom of a source."""
        return predicate_of(atom) not in self._hidden

    def allows_no(self, clause: Clause, absence: Absence, is_blunt: bool) -> bool:
        """Any rule may ask about its own subject: in a record, or as its only test."""
        takes_any = all(is_variable(argument) for atom, _ in clause.head for argument in atom[1:])
        tests_nothing = size(clause.head) == 1 and takes_any and not clause.has_conditions
        is_record = predicate_of(absence.atom) not in self._consumed and not is_blunt
        return self._sees_all or (_is_own(clause, absence) and (tests_nothing or is_record))


def _is_own(clause: Clause, absence: Absence) -> bool:
    """Whether its first argument is that of an atom which the rule has in hand."""
    subjects = [atom[1:2] for atom, _ in clause.head if atom[1:] and not is_persistent(atom)]
    return absence.atom[1:2] in subjects
