"""Which step made each token of a run, and which used it."""

from __future__ import annotations

from typing import NamedTuple

from lo_lsp.ide.derivation import Derivation
from lo_lsp.semantics.logic.formulas import Atom, Multiset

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
    """A step takes the oldest copies. After a `&`, each branch may use the same one."""
    found: list[Token] = []
    left_over: dict[tuple[Atom, int], int] = {}
    holdings: dict[tuple[int | None, int], _Holdings] = {
        (None, branch): _with({}, atoms, START) for branch, atoms in enumerate(derivation.starts)
    }
    for index, (firing, _, _) in enumerate(derivation.steps):
        held = holdings.pop((firing.parent, firing.branch))
        for atom, wanted in firing.consumed:
            while wanted:
                (maker, copies), *rest = held[atom]
                taken = min(wanted, copies)
                found.append(Token(atom, taken, maker, index))
                held[atom] = (*([(maker, copies - taken)] if copies > taken else ()), *rest)
                wanted -= taken
        for branch, atoms in enumerate(firing.produced):
            holdings[index, branch] = _with(held, atoms, index)
        if not firing.produced:
            left_over |= {(atom, maker): n for atom, lots in held.items() for maker, n in lots}
    return found + [Token(atom, n, maker, None) for (atom, maker), n in left_over.items()]


def _with(held: _Holdings, atoms: Multiset, maker: int) -> _Holdings:
    return held | {atom: (*held.get(atom, ()), (maker, count)) for atom, count in atoms}
