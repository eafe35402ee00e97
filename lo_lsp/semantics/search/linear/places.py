"""The counting abstraction: which patterns of atoms are counted, and how rules change them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from lo_lsp.semantics.evidence import ANY
from lo_lsp.semantics.logic.formulas import Atom, Multiset, Term
from lo_lsp.semantics.logic.multisets import Counts, beyond, total
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.logic.terms import leaves, replace_in
from lo_lsp.semantics.search.system import atoms_of


class Places:
    """In a net each atom is its own place."""

    def surely(self, atom: Atom) -> list[Atom]:
        """The patterns that every instance of the atom matches."""
        return [atom]

    def possibly(self, atom: Atom) -> list[Atom]:
        return [atom]

    def least(self, atoms: Iterable[tuple[Atom, int]]) -> Counts:
        return dict(atoms)

    def most(self, atoms: Iterable[tuple[Atom, int]]) -> Counts:
        return dict(atoms)

    def gain(self, head: Multiset, branch: Multiset) -> Counts:
        """The most that a step adds to each place."""
        gain = dict(branch)
        for atom, count in head:
            gain[atom] = gain.get(atom, 0) - count
        return {place: change for place, change in gain.items() if change}

    def vague(self, rules: Iterable[Rule]) -> list[Atom]:
        """The places that some step changes by an amount that depends on its variables."""
        return []


class PatternPlaces(Places):
    """Each predicate is a place, and is split further by the constants that it is written with."""

    def __init__(self, start: Multiset, rules: Iterable[Rule]) -> None:
        self._patterns: dict[Term, dict[Atom, None]] = {}
        self._matches: dict[tuple[Atom, bool], list[Atom]] = {}
        for atom in dict.fromkeys([*dict(start), *atoms_of(rules)]):
            self._patterns.setdefault(atom[0], {}).update(dict.fromkeys(_patterns_from(atom)))

    def surely(self, atom: Atom) -> list[Atom]:
        return self._matching(atom, surely=True)

    def possibly(self, atom: Atom) -> list[Atom]:
        return self._matching(atom, surely=False)

    def least(self, atoms: Iterable[tuple[Atom, int]]) -> Counts:
        return total([(place, count) for atom, count in atoms for place in self.surely(atom)])

    def most(self, atoms: Iterable[tuple[Atom, int]]) -> Counts:
        return total([(place, count) for atom, count in atoms for place in self.possibly(atom)])

    def gain(self, head: Multiset, branch: Multiset) -> Counts:
        taken, given = net_change(head, branch)
        return super().gain(tuple(self.least(taken).items()), tuple(self.most(given).items()))

    def vague(self, rules: Iterable[Rule]) -> list[Atom]:
        changes = (net_change(rule.head, branch) for rule in rules for branch in rule.branches)
        atoms = dict.fromkeys(atom for taken, given in changes for atom, _ in (*taken, *given))
        return [p for atom in atoms for p in self.possibly(atom) if p not in self.surely(atom)]

    def _matching(self, atom: Atom, surely: bool) -> list[Atom]:
        if (atom, surely) not in self._matches:
            candidates = self._patterns.get(atom[0], ())
            self._matches[atom, surely] = [p for p in candidates if _fits(p, atom, surely)]
        return self._matches[atom, surely]


def net_change(head: Multiset, branch: Multiset) -> tuple[Multiset, Multiset]:
    """What a step takes and gives, apart from the atoms that it only reads."""
    before, after = dict(head), dict(branch)
    return tuple(beyond(before, after).items()), tuple(beyond(after, before).items())


def _patterns_from(atom: Atom) -> Iterator[Atom]:
    shape = replace_in(atom, {leaf: ANY for leaf in leaves(atom) if isinstance(leaf, int)})
    blank = (atom[0], *[ANY] * (len(atom) - 1))
    yield blank
    for position in range(1, len(atom)):
        yield (*blank[:position], shape[position], *blank[position + 1 :])
    yield shape


def _fits(pattern: Term, term: Term, surely: bool) -> bool:
    if pattern == ANY:
        return True
    if isinstance(term, int):
        return term >= 0 and not surely
    if isinstance(pattern, str) or isinstance(term, str):
        return pattern == term
    assert isinstance(pattern, tuple)
    pairs = zip(pattern, term, strict=False)
    return len(pattern) == len(term) and all(_fits(*pair, surely) for pair in pairs)
