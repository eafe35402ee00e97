"""What each lane is called: a word for the kind of party, and what tells it from its like."""

from __future__ import annotations

import re
from collections import Counter
from itertools import chain

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.chart.cast import Cast
from lo_lsp.ide.chart.parties import Party
from lo_lsp.ide.derivation import Derivation
from lo_lsp.ide.export.tokens import START
from lo_lsp.semantics.logic.formulas import Term
from lo_lsp.semantics.logic.order import rank
from lo_lsp.syntax.printer import predicate_name_text

_MAKES_A = re.compile(r"(?:add|new|create|make|spawn)_(\w+)")


def titles(
    analysis: Analysis, derivation: Derivation, cast: Cast, parties: list[Party]
) -> dict[Party, str]:
    """From left to right. Parties that begin with the same predicate are of a kind."""
    families: dict[object, list[Party]] = {}
    outsiders = [party for party in parties if party is cast.environment]
    first_party, *later = (party for party in parties if party is not cast.environment)
    for party in (first_party, *outsiders, *later):
        families.setdefault(party.states[0][0] if party.states else party, []).append(party)
    words = [_word(analysis, derivation, cast, family) for family in families.values()]
    nameless = [f for word, f in zip(words, families.values(), strict=True) if not word and f[1:]]
    kinds: dict[str, list[Party]] = {}
    for word, family in zip(words, families.values(), strict=True):
        word = word or ("process" if nameless == [family] else _text(family[0].states[0][0]))
        kinds.setdefault(word, []).extend(family)
    first, *others = (_titled(derivation, word, alike) for word, alike in kinds.items())
    # Two of a kind face each other, across what they both talk to.
    if len(first) == 2 and others:
        return dict([first[0], *others[0], first[1], *chain(*others[1:])])
    return dict(chain(first, *others))


def _word(analysis: Analysis, derivation: Derivation, cast: Cast, family: list[Party]) -> str:
    """Their one rule, the word that their states begin with, their main predicate, or a label."""
    first = family[0]
    if first is cast.environment:
        return "environment"
    clause = None if first.born == START else derivation.proof.steps[first.born].clause
    if clause is not None and first.is_service:
        return analysis.clause_name(clause)
    states = Counter(str(atom[0]) for party in family for atom in party.states)
    words = {name.partition("_")[0] for name in states}
    if len(words) == 1 and all("_" in name[1:] for name in states):
        return _text(words.pop())
    founder = str(first.states[0][0])
    if states[founder] * 3 >= states.total() * 2:
        return _text(founder)
    label = None if clause is None else analysis.spec.clauses[clause].label
    made = _MAKES_A.fullmatch(label or "")
    return _text(made[1]) if made else ""


def _titled(derivation: Derivation, word: str, alike: list[Party]) -> list[tuple[Party, str]]:
    names = _own_names(alike)
    if names is None:
        numbers = [f" {n + 1}" for n in range(len(alike))] if alike[1:] else [""]
        return [(party, word + number) for party, number in zip(alike, numbers, strict=True)]
    named = sorted(zip(alike, names, strict=True), key=lambda pair: rank(pair[1]))
    return [(party, f"{word} {derivation.term(name)}") for party, name in named]


def _own_names(alike: list[Party]) -> list[Term] | None:
    """The first argument that stays the same through each one's states, and differs among them."""
    if any(party.is_service or not party.states for party in alike):
        return None
    places = range(1, min(len(atom) for party in alike for atom in party.states))
    for place in places if alike[1:] else places[:1]:
        names = [value for party in alike for value in {atom[place] for atom in party.states}]
        if len(names) == len(set(names)) == len(alike):
            return names
    return None


def _text(predicate_name: Term) -> str:
    return predicate_name_text(str(predicate_name))
