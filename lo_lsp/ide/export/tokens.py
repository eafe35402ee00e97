"""Which step made each token of a run, and which used it."""

from __future__ import annotations

from typing import NamedTuple

from lo_lsp.ide.derivation import Derivation
from lo_lsp.ide.export.remarks import changing_predicates
from lo_lsp.semantics.logic.formulas import Atom, Multiset, predicate_of
from lo_lsp.semantics.logic.multisets import beyond

START = -1

_Holdings = dict[Atom, tuple[tuple[int, int], ...]]
"""For each atom of a state, its copies as (maker, count), the oldest first."""


class Token(NamedTuple):
    """Equal atoms that go from one step to another. Steps are indexes into the derivation."""

    atom: Atom
    copies: int
    maker: int
    user: int | None


def tokens(derivation: Derivation) -> list[Token]:
    """A step takes the oldest copies. After a `&`, each branch may use the same one.

    Atoms that never change are left out, unless a property fits them.
    """
    found: list[Token] = []
    holdings: dict[tuple[int | None, int], _Holdings] = {
        (None, branch): _with({}, atoms, START) for branch, atoms in enumerate(derivation.starts)
    }
    ends: list[_Holdings] = []
    for index, (firing, _, _) in enumerate(derivation.steps):
        held = holdings.pop((firing.parent, firing.branch))
        for atom, wanted in (*firing.consumed, *(each[:2] for each in firing.rewritten)):
            while wanted:
                (maker, copies), *rest = held[atom]
                taken = min(wanted, copies)
                found.append(Token(atom, taken, maker, index))
                held[atom] = (*([(maker, copies - taken)] if copies > taken else ()), *rest)
                wanted -= taken
        kept = {atom: sum(n for _, n in lots) for atom, lots in held.items()}
        for branch, atoms in enumerate(firing.after):
            holdings[index, branch] = _with(held, tuple(beyond(dict(atoms), kept).items()), index)
        ends += [] if firing.after else [held]
    left_over = {
        (atom, maker): copies
        for held in (*ends, *holdings.values())
        for atom, lots in held.items()
        for maker, copies in lots
    }
    found += [Token(atom, n, maker, None) for (atom, maker), n in left_over.items()]
    changing = changing_predicates(derivation)
    endings = {index for index, step in enumerate(derivation.steps) if step.number is None}
    return [each for each in found if predicate_of(each.atom) in changing or each.user in endings]


def _with(held: _Holdings, atoms: Multiset, maker: int) -> _Holdings:
    return held | {atom: (*held.get(atom, ()), (maker, count)) for atom, count in atoms}
