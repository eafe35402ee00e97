"""Heads that may be invariants, and the most general form of those that are."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, count, islice

from lo_lsp.semantics.advice.reachability import Reachability
from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence import ANY, NAME, Bound
from lo_lsp.semantics.logic.formulas import Atom, Multiset, Term
from lo_lsp.semantics.logic.multisets import canonical, total, variable_uses, without_one
from lo_lsp.semantics.logic.terms import leaves
from lo_lsp.semantics.search.linear.per_name import PerName
from lo_lsp.semantics.search.linear.places import PatternPlaces
from lo_lsp.semantics.search.system import System

MOST_HEADS_A_BOUND = 40
MOST_WRITTEN_COPIES = 8


def linear_families(system: System, meter: Meter) -> list[list[Multiset]]:
    """For each counting or per-name invariant, the least multisets that would break it."""
    per_name = PerName(system, PatternPlaces(system.start, system.rules), meter)
    bounds = dict.fromkeys(per_name.all_bounds())
    return [list(islice(_breaking(bound, meter), MOST_HEADS_A_BOUND)) for bound in bounds]


def _breaking(bound: Bound, meter: Meter) -> Iterator[Multiset]:
    """Those of one or two patterns."""
    mixes = [[(pattern, bound.limit // weight + 1)] for pattern, weight in bound.weights]
    pairs = (
        [(first, copies), (second, (bound.limit - copies * weight) // other + 1)]
        for (first, weight), (second, other) in combinations(bound.weights, 2)
        for copies in range(1, bound.limit // weight + 1)
    )
    for mix in (*mixes, *islice(pairs, MOST_HEADS_A_BOUND)):
        meter.tick()
        variables = count(NAME + 1)
        atoms: list[tuple[Atom, int]] = []
        for pattern, copies in mix:
            if ANY not in leaves(pattern):
                atoms.append((pattern, copies))
            elif copies <= MOST_WRITTEN_COPIES:
                atoms += [(_opened(pattern, variables), 1) for _ in range(copies)]
            else:
                break
        else:
            yield canonical(total(atoms))[0]


def _opened(pattern: Atom, variables: Iterator[int]) -> Atom:
    """The pattern with a variable of its own for each wildcard."""
    parts: list[Term] = [
        _opened(part, variables)
        if isinstance(part, tuple)
        else next(variables)
        if part == ANY
        else part
        for part in pattern
    ]
    return tuple(parts)


def most_general(head: Multiset, reachability: Reachability) -> Multiset | None:
    """None unless the head is proved. Then no smaller or more general one can be."""
    if reachability.reaches(head) is not False:
        return None
    while True:
        proved = (wider for wider in _wider(head) if reachability.reaches(wider) is False)
        if (wider := next(proved, None)) is None:
            return head
        head = wider


def _wider(head: Multiset) -> Iterator[Multiset]:
    """The head less one atom, or with one argument made a variable of its own."""
    uses = variable_uses(head)
    for atom, _ in head:
        if rest := without_one(head, atom):
            yield canonical(rest)[0]
    for atom, _ in head:
        for position, argument in enumerate(atom[1:], 1):
            if not (isinstance(argument, int) and uses[argument] == 1):
                opened = (*atom[:position], max(uses, default=0) + 1, *atom[position + 1 :])
                yield canonical(without_one(head, atom) | {opened: 1})[0]
