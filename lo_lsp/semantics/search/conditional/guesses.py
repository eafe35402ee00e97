"""From a situation that must not arise, a more general one that no sample holds either."""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations

from lo_lsp.semantics.evidence import Situation
from lo_lsp.semantics.logic.formulas import Atom, Multiset
from lo_lsp.semantics.search.conditional.entailment import Case
from lo_lsp.semantics.search.conditional.situations import renumbered
from lo_lsp.semantics.search.conditional.widenings import Widenings, narrower_absences

SMALL_PARTS = 2
"""Parts of up to so many atoms are all tried first: samples miss fewer of them."""
MOST_ATOMS_TO_CHOOSE_FROM = 8


class Guesser:
    def __init__(self, widenings: Widenings, is_seen: Callable[[Situation], bool]) -> None:
        self._widenings = widenings
        self._is_seen = is_seen

    def guess(self, case: Case) -> Situation:
        """No sample may hold the case. The guess covers it, or does so but for one comparison."""
        fact = self._least_part(case, case.situation.atoms)
        # A large guess may shrink once it is said which of two values is the lesser.
        chosen = fact[0]
        for test in self._widenings.orderings(case, chosen) if len(chosen) > SMALL_PARTS else ():
            ordered = case.assuming(test)
            smaller = self._least_part(ordered, chosen, pairs_first=False)
            if len(smaller[0]) < len(chosen):
                wide = self._widest(ordered, smaller[1])
                if case.nearly_within(wide):
                    return wide
        return self._widest(case, fact[1])

    def _least_part(
        self, case: Case, atoms: Multiset, pairs_first: bool = True
    ) -> tuple[Multiset, Situation]:
        anonymous = self._widenings.anonymous(whole := case.part(atoms))
        hide = anonymous != whole and not self._fails(case, anonymous)

        def part(atoms: Multiset, absences: bool) -> Situation:
            fact = case.part(atoms) if absences else case.part(atoms)._replace(absences=())
            return self._widenings.anonymous(fact) if hide else fact

        if pairs_first and len(atoms) <= MOST_ATOMS_TO_CHOOSE_FROM:
            sizes = range(1, min(SMALL_PARTS + 1, len(atoms)))
            parts = (chosen for size in sizes for chosen in combinations(atoms, size))
            atoms = next((p for p in parts if not self._fails(case, part(p, False))), atoms)
        absences = bool(case.situation.absences) and self._fails(case, part(atoms, False))
        atoms = _fewest(atoms, lambda fewer: self._fails(case, part(fewer, absences)))
        return atoms, part(atoms, absences)

    def _widest(self, case: Case, fact: Situation) -> Situation:
        for wider in (narrower_absences, *self._widenings.in_turn):
            while found := next((w for w in wider(fact) if not self._fails(case, w)), None):
                fact = found
        return renumbered(fact)

    def _fails(self, case: Case, fact: Situation) -> bool:
        # An atom that is left out may fit an absence, and then the guess misses the case.
        return (bool(fact.absences) and not case.is_within(fact)) or self._is_seen(fact)


def _fewest(atoms: Multiset, fails: Callable[[Multiset], bool]) -> Multiset:
    counts: dict[Atom, int] = dict(atoms)
    for atom in list(counts):
        too_few, enough = -1, counts[atom]
        while enough - too_few > 1:
            counts[atom] = middle = (too_few + enough) // 2
            failed = fails(tuple([item for item in counts.items() if item[1]]))
            too_few, enough = (middle, enough) if failed else (too_few, middle)
        counts[atom] = enough
    return tuple([item for item in counts.items() if item[1]])
