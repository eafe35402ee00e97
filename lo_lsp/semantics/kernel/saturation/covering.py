"""When a set of Horn clauses covers one more: it says nothing that the set does not.

A clause is covered if no run meets its conditions, or if each part of its conclusion is among its
hypotheses, or is concluded by an instance of a clause of the set that asks for no more.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from lo_lsp.semantics.evidence.saturation import (
    DIFFER,
    ENDS_WITH,
    ENDS_WITHOUT,
    TAKEN,
    HornClause,
    Saturation,
)
from lo_lsp.semantics.kernel.formulas import Tick, Values, matcher, numbers, put, unifier
from lo_lsp.semantics.logic.formulas import Atom, Term

_Entry = tuple[HornClause, list[Atom], list[Atom]]
"""What must be matched of a clause, the hypotheses that may be derived, and its differences."""


class Cover:
    def __init__(self, saturation: Saturation, tick: Tick) -> None:
        self._tick = tick
        self._tuples = {_outline(pattern) for pattern in saturation.tuples if len(pattern) == 2}
        self._by_outline: dict[tuple[Term, ...], list[_Entry]] = {}
        for clause in saturation.clauses:
            smaller = [atom for atom in clause.hypotheses if _may_be_derived(atom, clause)]
            rest = tuple([atom for atom in clause.hypotheses if atom not in smaller])
            differences: list[Atom] = [
                test for test in clause.conditions if test[0] == DIFFER and len(test) == 3
            ]
            tests = tuple([test for test in clause.conditions if test not in differences])
            entry = HornClause(clause.conclusion, rest, tests), smaller, differences
            self._by_outline.setdefault(_outline(clause.conclusion), []).append(entry)

    def parts(self, atom: Atom) -> list[Atom]:
        if len(atom) == 2 and isinstance(atom[1], tuple) and _outline(atom) in self._tuples:
            return [part for field in atom[1][1:] for part in self.parts((atom[0], field))]
        return [atom]

    def tuple_cases(self, atom: Atom, unused: int) -> list[Values]:
        """Each way in which `p(X)` can become a tuple."""
        if len(atom) != 2 or not isinstance(variable := atom[1], int):
            return []
        shapes = [outline[1:] for outline in self._tuples if outline[0] == atom[0]]
        return [
            {variable: (shape[0], *range(unused, unused + len(shape) - 1))}
            for shape in shapes
            if shape
        ]

    def covers(self, clause: HornClause) -> bool:
        settled = _settled(clause)
        if settled is None:
            return True
        given = [part for atom in settled.hypotheses for part in self.parts(atom)]
        return self._follows(settled.conclusion, given, settled.conditions)

    def _follows(self, atom: Atom, given: list[Atom], conditions: tuple[Atom, ...]) -> bool:
        return all(
            part in given or self._is_concluded(part, given, conditions)
            for part in self.parts(atom)
        )

    def _is_concluded(self, atom: Atom, given: list[Atom], conditions: tuple[Atom, ...]) -> bool:
        self._tick()
        for outline in dict.fromkeys([_outline(atom), atom[:1]]):
            for clause, smaller, differences in self._by_outline.get(outline, ()):
                values = matcher(clause.conclusion, atom, {})
                if values is None:
                    continue
                is_instance = any(
                    all(_must_differ(_put(test, final), conditions) for test in differences)
                    for more in self._within(clause.conditions, conditions, values, once=False)
                    for final in self._within(clause.hypotheses, given, more, once=True)
                )
                wanted = (_put(hypothesis, values) for hypothesis in smaller)
                if is_instance and all(self._follows(each, given, conditions) for each in wanted):
                    return True
        return False

    def _within(
        self, patterns: Sequence[Atom], atoms: Sequence[Atom], values: Values, once: bool
    ) -> Iterator[Values]:
        """A hypothesis serves only `once`, or `p(X), p(Y)` would cover its own resolvents."""
        if not patterns:
            yield values
            return
        self._tick()
        for index, atom in enumerate(atoms):
            found = matcher(patterns[0], atom, values) if atom[0] == patterns[0][0] else None
            if found is not None:
                left = [*atoms[:index], *atoms[index + 1 :]] if once else atoms
                yield from self._within(patterns[1:], left, found, once)


def _may_be_derived(hypothesis: Atom, clause: HornClause) -> bool:
    """`p(X)` in a solved clause with a larger conclusion, which the induction has dealt with."""
    conclusion = clause.conclusion
    is_inside = len(hypothesis) == 2 and hypothesis[1] in numbers([conclusion])
    return clause.selected is None and is_inside and conclusion[1:] != hypothesis[1:]


def _must_differ(difference: Atom, conditions: tuple[Atom, ...]) -> bool:
    equal = unifier(difference[1], difference[2], {})
    return equal is None or _settled(instance(HornClause((), (), conditions), equal)) is None


def _settled(clause: HornClause) -> HornClause | None:
    """With the takers of one thing made equal, or None if no run meets the conditions."""
    for one, other in combinations(clause.conditions, 2):
        if one[0] == other[0] == TAKEN and one[1:2] == other[1:2] and one != other:
            found = unifier(one, other, {})
            return None if found is None else _settled(instance(clause, found))
    for name, *terms in clause.conditions:
        if name == DIFFER and terms[:1] == terms[1:]:
            return None
        if name == ENDS_WITHOUT and (ENDS_WITH, *terms) in clause.conditions:
            return None
    return clause


def instance(clause: HornClause, values: Values) -> HornClause:
    return HornClause(
        _put(clause.conclusion, values),
        tuple([_put(atom, values) for atom in clause.hypotheses]),
        tuple([_put(atom, values) for atom in clause.conditions]),
    )


def may_unify(left: Term, right: Term) -> bool:
    """A quick look at the symbols alone."""
    if isinstance(left, tuple) and isinstance(right, tuple):
        return left[0] == right[0] and all(map(may_unify, left[1:], right[1:]))
    return left == right or isinstance(left, int) or isinstance(right, int)


def _put(atom: Atom, values: Values) -> Atom:
    return tuple([put(term, values) for term in atom])


def _outline(atom: Atom) -> tuple[Term, ...]:
    """The predicate, and the symbol of a compound first argument with a 0 for each of its own."""
    first = atom[1] if len(atom) > 1 else None
    return (atom[0], first[0], *[0] * (len(first) - 1)) if isinstance(first, tuple) else atom[:1]
