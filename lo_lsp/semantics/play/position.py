"""A run under way: the branches that are still open, and how it came to them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import count, islice

from lo_lsp.semantics.evidence import Proof, Step
from lo_lsp.semantics.logic.formulas import Multiset, Program, Term
from lo_lsp.semantics.logic.order import NAME_GAP, new_names
from lo_lsp.semantics.logic.rules import branches_of
from lo_lsp.semantics.logic.step import Move, ground, successors
from lo_lsp.semantics.logic.terms import leaves


@dataclass(frozen=True, slots=True, eq=False)
class Branch:
    state: Multiset
    number: int | None
    """Among the branches of a `&`. None if it has no sibling."""
    source: tuple[Branch, Move] | None = None


@dataclass(frozen=True, slots=True, eq=False)
class Position:
    """As in a proof, each move acts on the first open branch, and a property closes it."""

    query: int
    values: tuple[Term, ...]
    """The names of the goal's own `forall`s."""
    open: tuple[Branch, ...]
    youngest: int
    before: Position | None = None
    move: Move | None = None
    """What led here from `before`. None if a branch was skipped."""
    length: int = 0
    is_whole: bool = True
    """Whether no branch was skipped, so that closing the open ones would prove the goal."""

    @staticmethod
    def start(program: Program, query: int) -> Position:
        stated = program.queries[query]
        values = tuple(islice(new_names(), stated.variable_count))
        states = [ground(branch, values) for branch in branches_of(stated.goal)]
        return Position(query, values, _branches(states, None), min(values, default=0))

    @property
    def state(self) -> Multiset:
        return self.open[0].state if self.open else ()

    def names(self, beside: Iterable[Term] = ()) -> Iterator[int]:
        """Each is younger than those of the run, those in the given terms, and the one before."""
        return count(min([self.youngest, *names_in(beside)]) - NAME_GAP, -NAME_GAP)

    def after(self, move: Move) -> Position:
        made = _branches(successors(move, self.state), (self.open[0], move))
        youngest = min([self.youngest, *names_in(move.values)])
        course = self, move, self.length + bool(made), self.is_whole
        return Position(self.query, self.values, made + self.open[1:], youngest, *course)

    def skipping(self) -> Position:
        """On to the next open branch, with this one left unfinished."""
        return replace(self, open=self.open[1:], before=self, move=None, is_whole=False)

    def history(self) -> list[Position]:
        """From the start to here."""
        positions = [self]
        while (before := positions[-1].before) is not None:
            positions.append(before)
        return positions[::-1]

    def run(self, ending: Move | None = None) -> Proof:
        """All that was played. Once a branch is skipped, only the way to the present one."""
        if not self.is_whole:
            return self.path(ending)
        moves = [*(position.move for position in self.history()), ending]
        return Proof(tuple([Step(m.rule.clause, m.values) for m in moves if m]), self.values)

    def path(self, ending: Move | None = None) -> Proof:
        """The way to the present state, along one branch of each `&`."""
        steps = [Step(ending.rule.clause, ending.values)] if ending else []
        branch = self.open[0]
        while branch.source is not None:
            parent, move = branch.source
            steps.append(Step(move.rule.clause, move.values, branch.number))
            branch = parent
        return Proof(tuple(steps[::-1]), self.values, branch.number)


def names_in(terms: Iterable[Term]) -> Iterator[int]:
    return (leaf for term in terms for leaf in leaves(term) if isinstance(leaf, int) and leaf < 0)


def _branches(states: list[Multiset], source: tuple[Branch, Move] | None) -> tuple[Branch, ...]:
    forks = len(states) > 1
    return tuple([Branch(state, n if forks else None, source) for n, state in enumerate(states)])
