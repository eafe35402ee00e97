"""A party is a chain of atoms, its states, each given by the step that takes the one before."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterable
from dataclasses import dataclass, field

from lo_lsp.ide.chart.roles import Roles
from lo_lsp.semantics.logic.formulas import Atom, Predicate, predicate_of


@dataclass(eq=False)
class Party:
    born: int
    """The step that gave its first state, or that was its first."""
    place: int = 0
    """Among those that the step gave."""
    states: list[Atom] = field(default_factory=list)
    part_of: Party | None = None
    is_service: bool = False
    """Whether it is a rule that keeps no state, and answers whoever comes."""

    @property
    def whole(self) -> Party:
        return self.part_of.whole if self.part_of else self

    @property
    def key(self) -> Atom:
        """The first argument of its first state, if it has one, which most often names it."""
        return self.states[0][1:2] if self.states else ()


@dataclass(eq=False)
class Copy:
    """One copy of an atom, from the step that gives it to the step that takes it."""

    atom: Atom
    maker: int
    state_of: Party | None = None
    was: Atom | None = None
    """The state that it follows."""

    @property
    def predicate(self) -> Predicate:
        return predicate_of(self.atom)

    def become_state(self, party: Party, was: Atom | None = None) -> None:
        self.state_of, self.was = party, was
        party.states.append(self.atom)


def can_be_state(copy: Copy, roles: Roles) -> bool:
    return not (copy.state_of or copy.predicate in roles.facts or copy.predicate in roles.forged)


def found_parties(copies: list[Copy], roles: Roles) -> None:
    for place, copy in enumerate(copies):
        if can_be_state(copy, roles):
            copy.become_state(Party(copy.maker, place))


def give_first_state(party: Party, given: list[Copy], roles: Roles) -> None:
    for copy in _candidates(given, roles, ())[:1]:
        copy.become_state(party)


def move_on(taken: list[Copy], given: list[Copy], roles: Roles, others: Iterable[Party]) -> None:
    """Each state goes on in the atom most like it: one of its predicate, or else the first."""
    left = []
    for old in taken:
        alike = [copy for copy in given if copy.predicate == old.predicate and not copy.state_of]
        if old.state_of and alike:
            best = max(alike, key=lambda c: [a == b for a, b in zip(c.atom, old.atom, strict=True)])
            best.become_state(old.state_of, old.atom)
        elif old.state_of:
            left.append((old.atom, old.state_of))
    passed_on, keys = {copy.predicate for copy in taken}, {other.key for other in others}
    for atom, party in left:
        earlier = set(map(predicate_of, party.states))
        options = [
            (copy.predicate in earlier, copy.atom[1:2] == atom[1:2] != (), copy)
            for copy in _candidates(given, roles, earlier)
            if copy.predicate not in passed_on and not _is_addressed(copy.atom, party, keys)
        ]
        if options:
            *_, best = max(options, key=lambda option: option[:2])
            best.become_state(party, atom)


def join_fields(parties: list[Party]) -> None:
    """Atoms that were given together under one key, and change together, are one party."""
    first: dict[tuple[int, Atom], Party] = {}
    for party in parties:
        other = first.setdefault((party.born, party.key), party)
        whole, part = sorted((other.whole, party.whole), key=lambda each: each.place)
        if party.key and part is not whole:
            part.part_of = whole


def _candidates(given: list[Copy], roles: Roles, earlier: Container[Predicate]) -> list[Copy]:
    """Not a request that another of them waits on, nor a message to several."""
    counts = Counter(copy.predicate for copy in given)
    possible = [copy for copy in given if can_be_state(copy, roles)]
    singles = [
        copy for copy in possible if counts[copy.predicate] == 1 or copy.predicate in earlier
    ]
    if len(singles) < 2 or singles[0].predicate in earlier:
        return singles
    first, second = singles[0].predicate, singles[1].predicate
    is_sent = roles.is_request(first, second) and not roles.is_request(second, first)
    return singles[1:] if is_sent else singles


def _is_addressed(atom: Atom, sender: Party, keys: set[Atom]) -> bool:
    """Whether it names another party first, and the sender only after that."""
    return atom[1:2] in keys - {sender.key, ()} and any(key in atom[2:] for key in sender.key)
