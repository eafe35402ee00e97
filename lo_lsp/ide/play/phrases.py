"""Offered steps and what hinders others, in the names that the run's trace has."""

from __future__ import annotations

from dataclasses import replace

from lo_lsp.ide.derivation import Derivation
from lo_lsp.ide.wording import clipped, code
from lo_lsp.semantics.logic.formulas import Comparison
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.logic.step import Blocked, Lacking
from lo_lsp.semantics.logic.terms import Substitution
from lo_lsp.semantics.play.hindrance import Hindrance
from lo_lsp.semantics.play.moves import Moves
from lo_lsp.semantics.play.position import names_in
from lo_lsp.syntax.printer import (
    Names,
    absence_text,
    atom_text,
    clause_text,
    comparison_text,
    multiset_text,
    term_text,
)

LONGEST_FORMULA = 400


class Phrases:
    def __init__(self, derivation: Derivation, moves: Moves) -> None:
        self._derivation = derivation
        self._spec = derivation.spec
        self._moves = moves
        self._held = sorted(set(names_in(atom for atom, _ in moves.state)), reverse=True)

    def instance(self, rule: Rule, values: Substitution) -> str:
        """The clause with these values put in, and without the `when` that they have passed."""
        clause = replace(self._spec.program.clauses[rule.clause], comparisons=(), absences=())
        text = clause_text(clause, self._names(rule, values), self._derivation.spelling)
        return clipped(text, LONGEST_FORMULA)

    def new_values(self, rule: Rule, values: Substitution) -> str:
        """Which values the state does not have yet, and their age where a `<` could tell."""
        names, remarks = self._names(rule, values), {}
        for variable, value in values.items():
            if variable not in rule.fresh and isinstance(value, int) and value not in self._held:
                others = [*self._held, *(v for n, v in values.items() if n not in rule.fresh)]
                younger = max((name for name in names_in(others) if name < value), default=None)
                sorts = self._moves.board.sorts
                is_ordered = sorts.of((rule.clause, variable)) in sorts.ordered
                age = f", just below {names(younger)}" if younger and is_ordered else ""
                remarks[value] = f"{names(value)} is new{age}"
        return "; ".join(remarks.values())

    def hindrance(self, rule: Rule, found: Hindrance) -> str:
        """It completes a sentence that starts with the clause's name."""
        obstacle, spelling = found.obstacle, self._derivation.spelling
        names = self._names(rule, found.values)
        if isinstance(obstacle, Comparison):
            return f"needs {code(comparison_text(obstacle, names, spelling))}"
        if isinstance(obstacle, Blocked):
            absence, atom = absence_text(obstacle.absence, names, spelling), obstacle.by
            return f"needs {code(absence)}, and there is {code(atom_text(atom, names))}"
        atoms = code(multiset_text(obstacle.atoms, names, spelling))
        if not isinstance(obstacle, Lacking):
            return f"would leave {atoms} over"
        return f"lacks {atoms}" if obstacle.atoms else "has too many ways to try"

    def _names(self, rule: Rule, values: Substitution) -> Names:
        """A variable with a value is written as that value."""
        in_order = [values.get(variable, variable) for variable in range(rule.variable_count)]
        name = self._derivation.names_after(rule.clause, in_order)
        variables = self._spec.clauses[rule.clause].variables

        def names(number: int) -> str:
            if number < 0:
                return name(number)
            is_known = number in values and number not in rule.fresh
            return term_text(values[number], name) if is_known else variables[number]

        return names
