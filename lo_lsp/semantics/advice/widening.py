"""From a guess at an invariant to the most general one that nothing known refutes."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import filterfalse

from lo_lsp.semantics.advice.situations import normal, variables_in
from lo_lsp.semantics.evidence import Situation
from lo_lsp.semantics.logic.multisets import beyond, size, variable_uses, without_one
from lo_lsp.semantics.logic.terms import depth, variables_of

MOST_ATOMS_OPENED = 4


def boldest(situation: Situation, is_wrong: Callable[[Situation], bool]) -> Situation:
    """Widen it for as long as some wider one is not known to be wrong."""
    while wider := next(filterfalse(is_wrong, _wider(situation)), None):
        situation = wider
    return normal(situation)


def _wider(situation: Situation) -> Iterator[Situation]:
    """With fewer atoms or conditions, or with one argument made a variable of its own."""
    atoms, comparisons, absences = situation
    uses = variable_uses(atoms)
    tested = [variable for absence in absences for variable in variables_in(absence)]
    for atom, copies in sorted(atoms, key=lambda item: depth(item[0]))[::-1]:
        for fewer in dict.fromkeys([copies // 2, copies - 1]):
            rest = beyond(dict(atoms), {atom: copies - fewer})
            lost = uses.keys() - set(variables_of(rest))
            if rest and lost.isdisjoint(tested):
                kept = [each for each in comparisons if lost.isdisjoint(variables_in(each))]
                yield Situation(tuple(rest.items()), tuple(kept), absences)
    for n in range(len(absences)):
        yield situation._replace(absences=absences[:n] + absences[n + 1 :])
    for n in range(len(comparisons)):
        yield situation._replace(comparisons=comparisons[:n] + comparisons[n + 1 :])
    tested += [variable for each in comparisons for variable in variables_in(each)]
    spare = max([*uses, *tested], default=0) + 1
    for atom, _ in atoms if size(atoms) <= MOST_ATOMS_OPENED else ():
        for position, argument in enumerate(atom[1:], 1):
            inside = variable_uses([(("", argument), 1)])
            lone = {variable for variable, times in inside.items() if uses[variable] == times}
            if argument not in lone and lone.isdisjoint(tested):
                opened = (*atom[:position], spare, *atom[position + 1 :])
                yield situation._replace(atoms=(*without_one(atoms, atom).items(), (opened, 1)))
