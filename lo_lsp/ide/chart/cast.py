"""Who takes each step of a run: the party whose state it moves on."""

from __future__ import annotations

from typing import NamedTuple

from lo_lsp.ide.chart.parties import (
    Copy,
    Party,
    can_be_state,
    found_parties,
    give_first_state,
    join_fields,
    move_on,
)
from lo_lsp.ide.chart.roles import Roles
from lo_lsp.ide.derivation import Derivation, change
from lo_lsp.ide.export.tokens import START
from lo_lsp.semantics.logic.formulas import Atom, Multiset, Predicate, is_persistent, predicate_of


class Turn(NamedTuple):
    clause: int
    party: Party | None
    """None for a step that sets the run up."""
    taken: list[Copy]
    read: list[Copy]
    given: list[Copy]
    rewritten: list[Copy]
    """What `each` made."""


class Cast:
    """A turn for each numbered step of a run that does not branch."""

    def __init__(self, derivation: Derivation, roles: Roles) -> None:
        self.environment = Party(START)
        self.turns: list[Turn] = []
        self.roles = roles
        self._derivation = derivation
        self._held: dict[Atom, list[Copy]] = {}
        self._actors: set[Party] = set()
        """The parties that were set up, and have acted."""
        self._own_predicates: set[Predicate] = set()
        """Those of the states in which a party has acted."""
        self._services: dict[int | Atom, Party] = {}
        """The parties that keep no state, by their clause or their fact."""
        found_parties(self._give(derivation.starts[0], START), roles)
        for step in range(derivation.length):
            turn = self._moved(step)
            self.turns.append(turn._replace(party=self._party(step, turn)))

    def _moved(self, step: int) -> Turn:
        firing = self._derivation.steps[step].firing
        atoms = change(firing.consumed, firing.produced)
        taken = self._take(atoms.taken)
        read = [copy for atom, count in atoms.read for copy in self._held[atom][:count]]
        rewritten = []
        for atom, copies, into in firing.rewritten:
            for old in self._take(((atom, copies),)):
                made = self._give(into, step)
                move_on([old], made, self.roles, ())
                rewritten += made
        return Turn(firing.clause, None, taken, read, self._give(atoms.given[0], step), rewritten)

    def _party(self, step: int, turn: Turn) -> Party | None:
        roles = self.roles
        if turn.clause in roles.setup:
            found_parties(turn.given, roles)
            return None
        # One more of what has been a party's state is another party, whoever gave it.
        found_parties(
            [copy for copy in turn.taken if copy.predicate in self._own_predicates], roles
        )
        move_on(turn.taken, turn.given, roles, self._actors)
        if turn.clause in roles.environment:
            return self.environment
        own = self._own_state(step, turn)
        if own is None or own.state_of is None:
            party = self._receiver(step, turn)
            if party is not self.environment:
                give_first_state(party, turn.given, roles)
            return party
        if self._is_set_up(own.state_of.born):
            self._actors.add(own.state_of)
        self._own_predicates.add(own.predicate)
        # A party whose atom never changes keeps the first thing it gives, if it also sends one.
        if own.predicate not in roles.changing and not turn.taken and len(turn.given) > 1:
            give_first_state(own.state_of, turn.given, roles)
        return own.state_of

    def _own_state(self, step: int, turn: Turn) -> Copy | None:
        """Of the states in the head, one that moves on to another predicate, or else the first."""
        written = [atom for atom, _ in self._derivation.steps[step].firing.consumed]
        head = sorted(turn.taken + turn.read, key=lambda copy: written.index(copy.atom))
        changing = self.roles.changing
        moving = {c.state_of for c in turn.given if c.was and predicate_of(c.was) != c.predicate}
        join_fields([c.state_of for c in turn.given if c.state_of and c.state_of not in moving])
        tables = [c for c in head[1:] if c.predicate not in changing and len(c.atom) > 2]
        return min(
            (copy for copy in head if copy.state_of and copy not in tables),
            key=lambda copy: (copy.state_of not in moving, copy.predicate not in changing),
            default=None,
        )

    def _receiver(self, step: int, turn: Turn) -> Party:
        """Whose step it is, when its head has only messages and facts."""
        roles, given = self.roles, turn.given
        is_lone = len(turn.taken) == 1 and not turn.read
        if is_lone:
            is_lost_or_leaked = all(copy.predicate in roles.network for copy in given)
            if is_lost_or_leaked and not self._derivation.steps[step].firing.fresh:
                return self.environment
            if given and (addressee := self._addressee(turn.taken[0], given[0])):
                return addressee
        states = [copy.predicate for copy in given if can_be_state(copy, roles)]
        if any(is_lone or predicate in roles.changing for predicate in states):
            return Party(step)
        # A party may be no more than a fact, such as `?node(N)`, which its results begin with.
        keys = [c.atom[1:2] for c in given[:1] if c.atom[1:] and c.predicate not in roles.network]
        for fact in turn.taken + turn.read:
            if fact.atom[1:] in keys and self._is_set_up(fact.maker):
                return self._services.setdefault(fact.atom, Party(fact.maker, states=[fact.atom]))
        return self._services.setdefault(turn.clause, Party(step, is_service=True))

    def _addressee(self, message: Copy, result: Copy) -> Party | None:
        """The one party, other than the sender, whose key the result begins with."""
        sender = None if message.maker == START else self.turns[message.maker].party
        named = [
            party
            for party in self._actors - {sender}
            if party.key == result.atom[1:2] != () and result.predicate not in self.roles.facts
        ]
        return named[0] if len(named) == 1 else None

    def _is_set_up(self, maker: int) -> bool:
        return maker == START or self.turns[maker].party is None

    def _take(self, atoms: Multiset) -> list[Copy]:
        """Of equal copies, the oldest."""
        return [self._held[atom].pop(0) for atom, count in atoms for _ in range(count)]

    def _give(self, atoms: Multiset, maker: int) -> list[Copy]:
        given = [Copy(atom, maker) for atom, count in atoms for _ in range(count)]
        for copy in given:
            if not (is_persistent(copy.atom) and copy.atom in self._held):
                self._held.setdefault(copy.atom, []).append(copy)
        return given
