"""States known to be reachable, against which a guess at an invariant is tried first."""

from __future__ import annotations

from collections.abc import Iterable

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.fixpoint.subsumption import Fact, name_counts
from lo_lsp.semantics.logic.formulas import Multiset, Term


class Samples:
    def __init__(self, meter: Meter) -> None:
        self._meter = meter
        self._states: list[Fact] = []
        self._holders: dict[Term, dict[int, int]] = {}
        """For a predicate name and a count, the states that have it, as a bit set."""

    def add(self, states: Iterable[Multiset]) -> None:
        for state in states:
            self._meter.tick(2)
            self._states.append(Fact(state))
            bit = 1 << len(self._states) - 1
            for name, count in self._states[-1].name_counts.items():
                by_count = self._holders.setdefault(name, {})
                by_count[count] = by_count.get(count, 0) | bit

    def have(self, atoms: Multiset) -> bool:
        """Whether some state holds an instance of the atoms."""
        self._meter.tick(2)
        candidates = (1 << len(self._states)) - 1
        for name, count in name_counts(atoms).items():
            candidates &= sum([s for n, s in self._holders.get(name, {}).items() if n >= count])
        fact = Fact(atoms) if candidates else None
        while fact is not None and candidates:
            index = candidates.bit_length() - 1
            if fact.entails(self._states[index], self._meter):
                return True
            candidates ^= 1 << index
        return False

    def least_unseen(self, atoms: Multiset) -> Multiset:
        """A part of the atoms that no state holds, though each smaller part is held."""
        counts = dict(atoms)
        for atom in reversed(list(counts)):
            seen, unseen = -1, counts[atom]
            while unseen - seen > 1:
                counts[atom] = middle = (seen + unseen) // 2
                held = self.have(tuple([item for item in counts.items() if item[1]]))
                seen, unseen = (middle, unseen) if held else (seen, middle)
            counts[atom] = unseen
        return tuple([item for item in counts.items() if item[1]])
