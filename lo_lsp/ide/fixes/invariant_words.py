"""An invariant's label, and what it says in plain words."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence

from lo_lsp.ide.wording import listed
from lo_lsp.semantics.advice.situations import UNSHARED, Part, exclusions, variables_in
from lo_lsp.semantics.evidence import Situation
from lo_lsp.semantics.logic.formulas import Absence, written_name
from lo_lsp.semantics.logic.multisets import size, variable_uses
from lo_lsp.semantics.logic.terms import variables_of
from lo_lsp.syntax.printer import Names, Spelling, atom_text, conditions_text, variable_name


def names_for(invariant: Situation) -> Names:
    """X, Y and so on, and `_` for a variable that occurs once."""
    uses = Counter(variable_uses(invariant.atoms))
    conditions: tuple[Part, ...] = (*invariant.comparisons, *invariant.absences)
    for condition in conditions:
        uses.update(variables_in(condition))
    shared = [variable for variable, times in uses.items() if times > 1]
    return lambda variable: _shared_name(shared.index(variable) if variable in shared else UNSHARED)


def label_for(invariant: Situation) -> str:
    names = list(dict.fromkeys(written_name(str(atom[0])) for atom, _ in invariant.atoms))
    most = size(invariant.atoms) - 1
    if invariant.absences:
        return f"{names[0]}_needs_{written_name(str(invariant.absences[0].atom[0]))}"
    if any(relation in ("<", "<=") for _, relation, _ in invariant.comparisons):
        return f"{'_'.join(names[:3])}_order"
    if len(names) == 1 and len(_shapes(invariant)) > 1 and not invariant.comparisons:
        constants = [
            each for atom, _ in invariant.atoms for each in atom[1:] if isinstance(each, str)
        ]
        return f"never_{names[0]}_{'_with_'.join(constants[:2]) or 'pair'}"
    if len(names) > 1:
        return f"never_{'_with_'.join(names[:3])}"
    return {0: "no_", 1: "one_"}.get(most, f"at_most_{most}_") + names[0]


def described(invariant: Situation, spelling: Spelling) -> str:
    names, shapes = names_for(invariant), _shapes(invariant)
    parts = listed([shape if n == 1 else f"{n} {shape}" for shape, n in shapes.items()])
    if invariant.absences or invariant.comparisons:
        tests = conditions_text(invariant.comparisons, (), names, spelling)
        state = f"{parts} where {tests}" if tests else parts
        needs = [_witness(each, names, spelling) for each in invariant.absences]
        if needs:
            return f"With {state}, there is always {listed(needs, joint='or')}."
        return f"There is no state with {state}."
    shared = [names(v) for v in variables_of(dict(invariant.atoms)) if names(v) != "_"]
    scope = f"For each {listed(shared)}, there" if shared else "There"
    if len(shapes) > 1:
        return f"{scope} is no state with {parts} together."
    most, (shape,) = size(invariant.atoms) - 1, shapes
    amount = {0: "is never any", 1: "is at most one"}.get(most, f"are at most {most}")
    return f"{scope} {amount} {shape}."


def exclusion(invariants: Sequence[Situation], quoted: Callable[[str], str] = str) -> str | None:
    """For two or more that all say what one atom excludes, that sentence."""
    pairs = [exclusions(each) for each in invariants]
    subject = next((atom for atom in pairs[0] if all(atom in each for each in pairs)), None)
    if subject is None or len(pairs) < 2:
        return None
    names, others = _shared_name, [each[subject] for each in pairs]
    parts = [quoted(atom_text(other, names)) for other in others if other != subject]
    parts += ["a second one"] if subject in others else []
    return f"{quoted(atom_text(subject, names))} excludes {listed(parts)}"


def _witness(absence: Absence, names: Names, spelling: Spelling) -> str:
    tests = conditions_text(absence.comparisons, (), names, spelling)
    return atom_text(absence.atom, names) + (f" where {tests}" if tests else "")


def _shapes(invariant: Situation) -> Counter[str]:
    names, shapes = names_for(invariant), Counter[str]()
    for atom, copies in invariant.atoms:
        shapes[atom_text(atom, names)] += copies
    return shapes


def _shared_name(variable: int) -> str:
    return "_" if variable == UNSHARED else variable_name(variable)
