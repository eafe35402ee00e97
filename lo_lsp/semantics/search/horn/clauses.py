"""A Horn clause while the search works on it, and how it came about."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from lo_lsp.semantics.logic.formulas import Atom, Term
from lo_lsp.semantics.logic.terms import Substitution

APART = 1 << 30
"""Added to the variables of a solved clause, so that it shares none with another clause."""
MOST_FIRINGS = 200
"""A derivation with more is cut short, and so yields no run."""


def is_lone(atom: Atom) -> bool:
    """Whether it is `p(X)`."""
    return len(atom) == 2 and isinstance(atom[1], int)


class Renaming:
    """Applies a unifier, and numbers the variables that are left by first occurrence."""

    __slots__ = ("_next", "_unifier", "_values")

    def __init__(self, unifier: Substitution, first: int = 0) -> None:
        self._unifier = unifier
        self._values: Substitution = {}
        self._next = first

    def atom(self, atom: Atom) -> Atom:
        values, made = self._values, []
        for term in atom:
            if isinstance(term, int):
                term = values[term] if term in values else self._value(term)
            elif isinstance(term, tuple):
                term = self.atom(term)
            made.append(term)
        return tuple(made)

    def _value(self, variable: int) -> Term:
        if variable in self._unifier:
            (value,) = self.atom((self._unifier[variable],))
        else:
            value, self._next = self._next, self._next + 1
        self._values[variable] = value
        return value


def shifted(atom: Atom, by: int = APART) -> Atom:
    return tuple(
        [
            t if isinstance(t, str) else t + by if isinstance(t, int) else shifted(t, by)
            for t in atom
        ]
    )


@dataclass(eq=False)
class Clause:
    conclusion: Atom
    hypotheses: tuple[Atom, ...]
    conditions: tuple[Atom, ...]
    origin: Origin
    size: int
    selected: int | None = None

    @cached_property
    def apart(self) -> tuple[Atom, tuple[Atom, ...], tuple[Atom, ...]]:
        hypotheses, conditions = map(shifted, self.hypotheses), map(shifted, self.conditions)
        return shifted(self.conclusion), tuple(hypotheses), tuple(conditions)


@dataclass(eq=False)
class Origin:
    """What a clause was derived from. Its firings are worked out only if a run needs them."""

    renaming: Renaming
    steps: int
    """How many firings there are, with repeats."""
    source: Origin | Atom
    """That of the clause whose conclusion this one has, or the firing of a rule."""
    solved: Origin | None = None
    """That of the solved clause that was resolved into it."""

    @cached_property
    def firings(self) -> list[Atom]:
        """In the clause's own variables, and further ones."""
        earlier = [shifted(firing) for firing in self.solved.firings] if self.solved else []
        later = self.source.firings if isinstance(self.source, Origin) else [self.source]
        return list(dict.fromkeys(map(self.renaming.atom, earlier + later)))[:MOST_FIRINGS]
