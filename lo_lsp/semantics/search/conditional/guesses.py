"""From a situation that must not arise, a more general one that no sample holds either."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import combinations

from lo_lsp.semantics.evidence import Situation
from lo_lsp.semantics.logic.formulas import Atom, Multiset
from lo_lsp.semantics.search.conditional.entailment import Case
from lo_lsp.semantics.search.conditional.situations import renumbered
from lo_lsp.semantics.search.conditional.widenings import Widenings, narrower_absences

SMALL_PARTS = 2
"""Parts of up to so many atoms are all tried first: samples miss fewer of them."""
MOST_ATOMS_TO_CHOOSE_FROM = 8


def guess(case: Case, widenings: Widenings, is_seen: Callable[[Situation], bool]) -> Situation:
    """No sample may hold the case itself."""

    def fails(fact: Situation) -> bool:
        # An atom that is left out may fit an absence, and then the guess misses the case.
        return (bool(fact.absences) and not case.is_within(fact)) or is_seen(fact)

    def widest(fact: Situation, wider: Callable[[Situation], Iterable[Situation]]) -> Situation:
        while (found := next((w for w in wider(fact) if not fails(w)), None)) is not None:
            fact = found
        return fact

    anonymous = not fails(widenings.anonymous(case.part(case.situation.atoms)))

    def part(atoms: Multiset, absences: bool) -> Situation:
        fact = case.part(atoms) if absences else case.part(atoms)._replace(absences=())
        return widenings.anonymous(fact) if anonymous else fact

    atoms = case.situation.atoms
    if len(atoms) <= MOST_ATOMS_TO_CHOOSE_FROM:
        sizes = range(1, min(SMALL_PARTS + 1, len(atoms)))
        parts = (chosen for size in sizes for chosen in combinations(atoms, size))
        atoms = next((chosen for chosen in parts if not fails(part(chosen, False))), atoms)
    absences = fails(part(atoms, False))
    fact = part(_fewest(atoms, lambda fewer: fails(part(fewer, absences))), absences)
    for wider in (narrower_absences, *widenings.in_turn):
        fact = widest(fact, wider)
    return renumbered(fact)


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
