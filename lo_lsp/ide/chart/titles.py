"""What each lane is called: a word for the kind of party, and what tells it from its like."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from itertools import chain

from lo_lsp.ide.chart.cast import Cast
from lo_lsp.ide.chart.parties import Party
from lo_lsp.ide.derivation import Derivation
from lo_lsp.ide.export.tokens import START
from lo_lsp.semantics.logic.formulas import Term, written_name
from lo_lsp.semantics.logic.order import rank
from lo_lsp.syntax.names import name_text

_MAKES_A = re.compile(r"(?:add|new|create|make|spawn)_(\w+)")


def titles(
    derivation: Derivation, cast: Cast, parties: list[Party], rule: Callable[[int], str]
) -> dict[Party, str]:
    """From left to right. Parties that begin with the same predicate are of a kind."""
    first_party, *later = (party for party in parties if party is not cast.environment)
    families: dict[object, list[Party]] = {}
    for party in (first_party, *{cast.environment}.intersection(parties), *later):
        families.setdefault(party.states[0][0] if party.states else party, []).append(party)
    words = [(_word(cast, family, rule), family) for family in families.values()]
    nameless = [family for word, family in words if not word and family[1:]]
    kinds: dict[str, list[Party]] = {}
    for word, family in words:
        word = word or ("process" if nameless == [family] else _text(family[0].states[0][0]))
        kinds.setdefault(word, []).extend(family)
    first, *others = (_titled(derivation, cast, word, alike) for word, alike in kinds.items())
    # Two of a kind face each other, across what they both talk to.
    if len(first) == 2 and others:
        return dict([first[0], *others[0], first[1], *chain(*others[1:])])
    return dict(chain(first, *others))


def _word(cast: Cast, family: list[Party], rule: Callable[[int], str]) -> str:
    """Their one rule, the word that their states begin with, their main predicate, or a label."""
    first = family[0]
    if first is cast.environment:
        return "environment"
    if first.is_service or not first.states:
        return rule(first.born)
    states = Counter(str(atom[0]) for party in family for atom in party.states)
    founder = str(first.states[0][0])
    stem = founder.partition("_")[0]
    names = {*states, rule(first.born)} if len(states) == 1 and first.born != START else states
    is_stem_shared = len(names) > 1 and all(name.startswith(f"{stem}_") for name in names)
    if stem and (is_stem_shared or _agent(cast, first) is not None):
        return _text(stem)
    if states[founder] * 3 >= states.total() * 2:
        return _text(founder)
    made = None if first.born == START else _MAKES_A.fullmatch(rule(first.born))
    return made[1] if made else ""


def _titled(
    derivation: Derivation, cast: Cast, word: str, alike: list[Party]
) -> list[tuple[Party, str]]:
    agents = [agent for party in alike if (agent := _agent(cast, party)) is not None]
    names = _own_names(alike, word)
    if len(agents) == len(alike):
        texts = [f"{derivation.term(agent)} as {word}" for agent in agents]
    elif names:
        named = sorted(zip(alike, names, strict=True), key=lambda pair: rank(pair[1]))
        return [(party, f"{word} {derivation.term(name)}") for party, name in named]
    else:
        texts = [word] * len(alike)
    form = "{} ({})" if agents else "{} {}"
    return [
        (party, form.format(text, texts[: n + 1].count(text)) if texts.count(text) > 1 else text)
        for n, (party, text) in enumerate(zip(alike, texts, strict=True))
    ]


def _agent(cast: Cast, party: Party) -> Term | None:
    """Who plays it, for a session that a rule opens on a fact such as `honest(A)`."""
    if party.born == START or party.is_service or not party.key:
        return None
    turn = cast.turns[party.born]
    head = turn.taken + turn.read
    is_named = any(c.atom[1:] == party.key and c.predicate in cast.roles.facts for c in head)
    return party.key[0] if is_named and turn.party is party else None


def _own_names(alike: list[Party], word: str) -> list[Term]:
    """The first argument that stays the same through each one's states, and differs among them."""
    if any(party.is_service or not party.states for party in alike):
        return []
    places = range(1, min(len(atom) for party in alike for atom in party.states))
    if len(alike) == 1:
        places = places[:1] if word == _text(alike[0].states[0][0]) else range(0)
    for place in places:
        names = [value for party in alike for value in {atom[place] for atom in party.states}]
        if len(names) == len(set(names)) == len(alike):
            return names
    return []


def _text(predicate_name: Term) -> str:
    return name_text(written_name(str(predicate_name)))
