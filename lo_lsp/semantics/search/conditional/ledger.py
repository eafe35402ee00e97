"""Which guesses the argument rests on, and what is still to be shown of them."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import count

from lo_lsp.semantics.evidence import Bound, Situation
from lo_lsp.semantics.logic.formulas import Term
from lo_lsp.semantics.logic.multisets import size
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.search.conditional.entailment import marks

DUTIES_AN_ATOM = 500
"""Small situations go first, but one more atom only counts as coming so many duties later."""


class Guess:
    def __init__(self, situation: Situation) -> None:
        self.situation = situation
        self.marks = marks(situation.atoms)
        self.duties: list[Duty] | None = None
        """Its predecessors, once it has been needed."""
        self.users: list[Duty] = []


@dataclass(eq=False)
class Duty:
    """A situation that must be ruled out, as `rule` leads from it to the guess, or ends there."""

    situation: Situation
    rule: Rule
    terms: tuple[Term, ...] = ()
    """What the rule's variables stand for."""
    guess: Guess | None = None
    ruled_out_by: list[Guess | Bound] | None = None


class Ledger:
    def __init__(self, roots: list[Duty], duties_of: Callable[[Guess], Iterable[Duty]]) -> None:
        self.guesses: dict[Guess, None] = {}
        """Those that stand."""
        self.needed: dict[Guess | Bound, None] = {}
        self._roots = roots
        self._duties_of = duties_of
        self._queue: list[tuple[int, int, Duty]] = []
        self._arrivals = count()
        self._is_stale = True

    def next_duty(self) -> Duty | None:
        """None once the needed guesses and bounds rule out all that they must."""
        if self._is_stale:
            self._queue, self.needed, self._is_stale = [], {}, False
            self._take_on(self._roots)
        return self._queue[0][-1] if self._queue else None

    def settle(self, duty: Duty, reasons: list[Guess | Bound]) -> None:
        """For the duty that `next_duty` gave."""
        guesses = [reason for reason in reasons if isinstance(reason, Guess)]
        if all(guess in self.guesses for guess in guesses):
            duty.ruled_out_by = reasons
            for guess in guesses:
                guess.users.append(duty)
        if not self._is_stale:
            heapq.heappop(self._queue)
            self._take_on([duty])

    def take_back(self, guess: Guess) -> None:
        del self.guesses[guess]
        self._is_stale = True
        for duty in guess.users:
            if guess in (duty.ruled_out_by or ()):
                duty.ruled_out_by = None

    def _take_on(self, duties: list[Duty]) -> None:
        pending = list(duties)
        for duty in pending:
            if duty.ruled_out_by is None:
                arrival = next(self._arrivals)
                turn = arrival + DUTIES_AN_ATOM * size(duty.situation.atoms)
                heapq.heappush(self._queue, (turn, arrival, duty))
            for reason in duty.ruled_out_by or ():
                if reason not in self.needed:
                    self.needed[reason] = None
                    if isinstance(reason, Guess):
                        if reason.duties is None:
                            reason.duties = list(self._duties_of(reason))
                        pending += reason.duties
