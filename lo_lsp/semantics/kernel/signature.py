"""What a program writes, as far as it decides which values a variable has to be tried with."""

from __future__ import annotations

from lo_lsp.semantics.kernel.formulas import Bag, Rule, numbers, require, subterms
from lo_lsp.semantics.logic.formulas import Absence, Atom, Broadcast, Term, is_persistent

SPARE_CONSTANT = "a"
"""The signature is never empty: this stands in when the program names no constant."""


class Signature:
    def __init__(self, start: Bag, rules: list[Rule]) -> None:
        parts: list[Rule | Absence | Broadcast] = [*rules]
        for rule in rules:
            parts += rule.absences
            parts += rule.broadcasts
        tests = [test for part in parts for test in part.comparisons]
        self.atoms = {*start, *(atom for rule in rules for atom in written_atoms(rule))}
        terms = {part for atom in self.atoms for part in subterms(atom)}
        terms |= {part for left, _, right in tests for part in subterms(("", left, right))}
        self.constants: list[Term] = [t for t in terms if isinstance(t, str)] or [SPARE_CONSTANT]
        self.has_functions = any(isinstance(term, tuple) for term in terms)
        self.has_conditions = bool(tests) or len(parts) > len(rules)
        self.is_ordered = any(test.relation in ("<", "<=") for test in tests)


def written_atoms(rule: Rule) -> list[Atom]:
    atoms = [atom for part in (rule.head, *rule.branches) for atom in part]
    atoms += [no.atom for no in rule.absences]
    return atoms + [atom for each in rule.broadcasts for atom in (each.atom, *dict(each.body))]


def free_variables(rule: Rule) -> list[int]:
    """Those that matter to a step, and that neither the head nor a `forall` fixes."""
    has_conditions = rule.comparisons or rule.absences or rule.broadcasts
    used = set(range(rule.variable_count)) if has_conditions else numbers(written_atoms(rule))
    return sorted(used - numbers(rule.head) - set(rule.bound))


def require_plain(start: Bag, rules: list[Rule]) -> None:
    """For an argument that counts atoms. It may ignore `when`, which only forbids steps."""
    atoms = {*start, *(atom for r in rules for part in (r.head, *r.branches) for atom in part)}
    plain = not any(map(is_persistent, atoms)) and not any(rule.broadcasts for rule in rules)
    require(plain, "this kind of evidence cannot take `?` or `each`")
