"""Which lane each step stands in, and which atoms go from one lane to another."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from lo_lsp.ide.chart.cast import Cast, Turn
from lo_lsp.ide.chart.parties import Copy, Party


class Passage(NamedTuple):
    copy: Copy
    other: Party
    """The party at the arrow's far end from the step."""


class Scene(NamedTuple):
    """A step that is drawn."""

    step: int
    actor: Party
    turn: Turn
    received: list[Passage]
    published: list[Passage]
    """What it gives to the network. Any other atom is drawn when it is received."""
    imposed: list[Passage]
    """The states of other parties that it changed."""


def scenes(cast: Cast) -> list[Scene]:
    environment, roles, actors = cast.environment, cast.roles, _actors(cast)
    acting = set(actors.values())
    takers = {copy: actor for step, actor in actors.items() for copy in cast.turns[step].taken}
    senders: dict[Copy, Party] = {}
    delivered: dict[Copy, Party] = {}

    def owner(copy: Copy) -> Party | None:
        return copy.state_of.whole if copy.state_of and copy.state_of.whole in acting else None

    def received(turn: Turn, actor: Party) -> Iterator[Passage]:
        for copy in turn.taken + turn.read:
            if copy.predicate in roles.network:
                sender = environment
            elif copy in senders and senders[copy] is not actor:
                sender = delivered.get(copy, senders[copy])
            else:
                continue
            if sender is not actor and not (actor is environment and owner(copy)):
                yield Passage(copy, sender)

    def imposed(turn: Turn, actor: Party) -> Iterator[Passage]:
        """Not a state that another writes again before its party has seen it."""
        for copy in turn.given + turn.rewritten:
            party = owner(copy)
            if party and party is not actor and copy.atom != copy.was:
                is_forced = actor is environment or copy in turn.rewritten
                if is_forced or takers.get(copy, party) is party:
                    yield Passage(copy, party)

    found = []
    for step, actor in actors.items():
        turn = cast.turns[step]
        sent = [c for c in turn.given if actor is not environment and c.predicate in roles.network]
        published = [Passage(copy, environment) for copy in sent]
        arrivals, changes = list(received(turn, actor)), list(imposed(turn, actor))
        found.append(Scene(step, actor, turn, arrivals, published, changes))
        senders |= dict.fromkeys(turn.given + turn.rewritten, actor)
        delivered.update(changes)
    return found


def _actors(cast: Cast) -> dict[int, Party]:
    """Setting up is nobody's step, unless it starts one party and the rest is its first message."""
    roles = cast.roles
    own = {step: turn.party.whole for step, turn in enumerate(cast.turns) if turn.party}
    acting = set(own.values())
    users = {c: own[step] for step in own for c in cast.turns[step].taken + cast.turns[step].read}
    taken = {copy for turn in cast.turns for copy in turn.taken}
    actors = {}
    for step, turn in enumerate(cast.turns):
        if turn.clause in roles.copying and turn.read[0].predicate not in roles.network:
            continue
        if step in own:
            actors[step] = own[step]
            continue
        born = [c.state_of.whole for c in turn.given if c.state_of and c.state_of.whole in acting]
        rest = [c for c in turn.given if not c.state_of or c.state_of.whole not in acting]
        is_sent = [
            users.get(c) not in born and (c in taken or c.predicate in roles.facts) for c in rest
        ]
        if len(born) == 1 and rest and all(is_sent):
            actors[step] = born[0]
    return actors
