"""From a situation that must not arise, a more general one that no sample holds either."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import combinations, islice

from lo_lsp.semantics.evidence import Situation
from lo_lsp.semantics.logic.formulas import Atom, Multiset, is_persistent
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.search.conditional.entailment import Case
from lo_lsp.semantics.search.conditional.situations import tidied
from lo_lsp.semantics.search.conditional.widenings import Widenings, narrower_absences

SMALL = 2
"""Parts of up to so many atoms are all tried first: samples miss fewer of them."""
MOST_TO_CHOOSE_FROM = 8
MOST_ORDERINGS = 4


class Guesser:
    """A bold one makes each guess as general as the samples allow, which needs the fewest.

    But a large guess that is true for reasons of its own brings a whole argument of its own. So a
    timid one is bold only with small guesses, and else keeps close to the predecessor.
    """

    def __init__(
        self, widenings: Widenings, is_seen: Callable[[Situation], bool], bold: bool
    ) -> None:
        self._widenings = widenings
        self._is_seen = is_seen
        self._bold = bold

    def guess(self, case: Case, rule: Rule) -> Situation:
        """No sample may hold the case. The guess covers it, or does so but for one comparison."""
        atoms = case.situation.atoms
        anonymous = self._widenings.anonymous(whole := case.part(atoms))
        hide = anonymous != whole and not self._fails(case, anonymous)
        kept = set() if self._bold else _carried_on(atoms, rule)
        chosen = self._small_part(case, atoms, hide)
        absences = bool(case.situation.absences) and self._part_fails(case, chosen, hide)

        def too_few(fewer: Multiset) -> bool:
            is_rash = len(fewer) > SMALL and not kept.issubset(dict(fewer))
            return is_rash or self._part_fails(case, fewer, hide, absences)

        chosen = _fewest(chosen, too_few)
        # A large guess may shrink once it is said which of two values is the lesser.
        for test in (
            islice(self._widenings.orderings(case, chosen), MOST_ORDERINGS)
            if len(chosen) > SMALL
            else ()
        ):
            ordered = case.assuming(test)
            fewer = _fewest(chosen, partial(self._part_fails, ordered, hide=hide))
            if len(fewer) < len(chosen):
                wide = self._widest(ordered, self._part(ordered, fewer, hide))
                if case.nearly_within(wide):
                    return wide
        fact = self._part(case, chosen, hide, absences)
        # A target says which values matter, so it is not made wider.
        return self._widest(case, fact) if rule.branches else tidied(fact)

    def _small_part(self, case: Case, atoms: Multiset, hide: bool) -> Multiset:
        """The atoms themselves if no small part will do."""
        sizes = range(1, min(SMALL + 1, len(atoms)) if len(atoms) <= MOST_TO_CHOOSE_FROM else 0)
        parts = (chosen for size in sizes for chosen in combinations(atoms, size))
        return next((part for part in parts if not self._part_fails(case, part, hide)), atoms)

    def _part(self, case: Case, atoms: Multiset, hide: bool, absences: bool = False) -> Situation:
        fact = case.part(atoms) if absences else case.part(atoms)._replace(absences=())
        return self._widenings.anonymous(fact) if hide else fact

    def _part_fails(self, case: Case, atoms: Multiset, hide: bool, absences: bool = False) -> bool:
        return self._fails(case, self._part(case, atoms, hide, absences))

    def _widest(self, case: Case, fact: Situation) -> Situation:
        bold = self._bold or len(fact.atoms) <= SMALL
        for wider in (narrower_absences, *(self._widenings.in_turn if bold else ())):
            while found := next((w for w in wider(fact) if not self._fails(case, w)), None):
                fact = found
        return tidied(fact)

    def _fails(self, case: Case, fact: Situation) -> bool:
        # An atom that is left out may fit an absence, and then the guess misses the case.
        return (bool(fact.absences) and not case.nearly_within(fact)) or self._is_seen(fact)


def _carried_on(atoms: Multiset, rule: Rule) -> set[Atom]:
    """All but those of predicates that the rule only reads, or uses up for good."""
    given = {atom[0] for part in rule.branches for atom, _ in part if not is_persistent(atom)}
    incidental = {atom[0] for atom, _ in rule.head} - given
    return {atom for atom, _ in atoms if atom[0] not in incidental and rule.branches}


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
