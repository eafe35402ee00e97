"""What can stand in each argument.

Why it holds: the start keeps to the domains, and each atom that a clause makes does, if the atoms
that it was made from did.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lo_lsp.semantics.evidence import ConditionalClosure
from lo_lsp.semantics.kernel.conditional.order import counted
from lo_lsp.semantics.kernel.formulas import Bag, Rule, require
from lo_lsp.semantics.logic.formulas import Atom, Predicate, Term, predicate_of


class Ranges(NamedTuple):
    finite: dict[int, frozenset[Term]]
    counters: frozenset[int]


class Domains:
    def __init__(self, closure: ConditionalClosure, start: Bag, rules: list[Rule]) -> None:
        self.numerals = closure.numerals
        self._of: dict[Predicate, list[tuple[int, frozenset[Term] | None]]] = {}
        for predicate, argument, constants in closure.domains:
            require(1 <= argument <= predicate[1], "a domain is for no argument")
            require(constants is not None or self.numerals, "the numerals are not named")
            allowed = None if constants is None else frozenset(constants)
            self._of.setdefault(predicate, []).append((argument, allowed))
        require(self._keeps([], start), "the start leaves a domain")
        for rule in rules if self._of else ():
            kept = all(self._keeps(rule.head, branch) for branch in rule.branches) and all(
                self._keeps([*rule.head, each.atom], dict(each.body)) for each in rule.broadcasts
            )
            require(kept, f"clause {rule.number + 1} leaves a domain")

    def ranges(self, atoms: Iterable[Atom]) -> Ranges | None:
        """What the variables can be if a state holds the atoms, or None if none does."""
        finite: dict[int, frozenset[Term]] = {}
        counters = set()
        for term, allowed in self._arguments(atoms):
            if not (isinstance(term, int) and term >= 0):
                if not self._allows(allowed, term):
                    return None
            elif allowed is None:
                counters.add(term)
            else:
                finite[term] = allowed & finite.get(term, allowed)
        return Ranges(finite, frozenset(counters)) if all(finite.values()) else None

    def _keeps(self, before: Iterable[Atom], after: Bag) -> bool:
        ranges = self.ranges(before)
        return ranges is None or all(
            (allowed is None and term in ranges.counters)
            or all(self._allows(allowed, value) for value in ranges.finite.get(term, [term]))  # type: ignore[arg-type]
            for term, allowed in self._arguments(after)
        )

    def _allows(self, allowed: frozenset[Term] | None, term: Term) -> bool:
        return term in (self.numerals[:1] if allowed is None and self.numerals else allowed or ())

    def _arguments(self, atoms: Iterable[Atom]) -> Iterator[tuple[Term, frozenset[Term] | None]]:
        """Each that has a domain, a numeral without its successors."""
        for atom in atoms:
            for argument, allowed in self._of.get(predicate_of(atom), ()):
                term = atom[argument]
                yield counted(term, self.numerals)[0] if allowed is None else term, allowed
