"""The instances of the clauses on a finite set of atoms, as the rules of a net.

Why they suffice: the start has only these atoms, and each instance whose head has only these makes
only these. So every step of every proof is a step of the net, and what refutes the net refutes the
program. Variables that only a body has range over the constants, for the reason in `exhaustion`.
"""

from __future__ import annotations

import sys
from itertools import product

from lo_lsp.semantics.kernel.formulas import (
    Bag,
    Rule,
    Tick,
    Values,
    embeddings,
    numbers,
    put_all,
    require,
)
from lo_lsp.semantics.kernel.signature import Signature, free_variables
from lo_lsp.semantics.kernel.steps import are_true, fit, joined, sent
from lo_lsp.semantics.logic.formulas import Absence, Atom, Broadcast, is_persistent


def unfolded(
    atoms: tuple[Atom, ...], start: Bag, rules: list[Rule], tick: Tick
) -> tuple[Bag, list[Rule]]:
    require(not numbers(atoms), "an atom of the unfolding has a variable or a name")
    places = {atom: (f"{'?' * is_persistent(atom)}{n}",) for n, atom in enumerate(atoms)}
    everything, signature = dict.fromkeys(atoms, sys.maxsize), Signature(start, rules)

    def placed(part: Bag) -> Bag:
        require(places.keys() >= part.keys(), "the unfolding leaves out an atom")
        return {places[atom]: count for atom, count in joined({}, part).items()}

    def instance(rule: Rule, values: Values) -> Rule:
        fits = (atom for no in rule.absences for atom in atoms if fit(no, atom, values) is not None)
        changes = [(atom, sent(rule, values, atom, 1)) for atom in atoms if rule.broadcasts]
        return Rule(
            rule.number,
            placed(put_all(rule.head, values)),
            [placed(put_all(branch, values)) for branch in rule.branches],
            0,
            [],
            rule.exact,
            absences=tuple(Absence(places[atom]) for atom in fits),
            broadcasts=tuple(
                Broadcast(places[atom], tuple(placed(into).items()))
                for atom, into in changes
                if into != {atom: 1}
            ),
        )

    net = []
    for rule in rules:
        free = free_variables(rule)
        finite = not (
            rule.bound or (free and (signature.has_functions or signature.has_conditions))
        )
        for matched in embeddings(rule.head, everything, tick):
            require(finite, f"clause {rule.number + 1} has infinitely many instances")
            for chosen in product(signature.constants, repeat=len(free)):
                tick()
                values = {**matched, **dict(zip(free, chosen, strict=True))}
                net += [instance(rule, values)] if are_true(rule.comparisons, values) else []
    return placed(start), net
