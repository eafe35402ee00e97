"""What the shapes of a spec's rules say about its predicates, and which rules are not a party's."""

from __future__ import annotations

from typing import NamedTuple

from lo_lsp.ide.derivation import change
from lo_lsp.ide.lints.environment import environment_clauses
from lo_lsp.semantics.advice.shapes import body_of, predicates
from lo_lsp.semantics.logic.formulas import (
    Clause,
    Multiset,
    One,
    Predicate,
    is_persistent,
    predicate_of,
)
from lo_lsp.semantics.logic.multisets import size
from lo_lsp.semantics.logic.rules import bound_variables, is_target
from lo_lsp.syntax.spec import Spec


class _Shape(NamedTuple):
    head: set[Predicate]
    taken: set[Predicate]
    given: set[Predicate]
    copies_given: int
    is_copying: bool
    makes_names: bool


class Roles(NamedTuple):
    facts: set[Predicate]
    """Persistent, or copied by a rule. Anyone can have one, so it is nobody's state."""
    changing: set[Predicate]
    """Those that some rule takes."""
    network: set[Predicate]
    """The facts that the environment works on and parties give. They pass through its lane."""
    forged: set[Predicate]
    """What the environment makes from facts alone, which shows it to be a message."""
    setup: set[int]
    """The rules that bring parties and facts into being, by clause."""
    copying: set[int]
    environment: set[int]
    users: dict[Predicate, list[_Shape]]
    """The rules that have it in their head."""

    def is_request(self, sent: Predicate, kept: Predicate) -> bool:
        """Whether the one is answered by something that the other waits for."""
        answering = (rule for rule in self.users.get(sent, ()) if kept not in rule.head)
        answers = {p for rule in answering for p in rule.given} - {kept}
        return any(rule.head & answers for rule in self.users.get(kept, ()))


def roles_of(spec: Spec, start: Multiset) -> Roles:
    rules = {n: _shape(c) for n, c in enumerate(spec.program.clauses) if not is_target(c)}
    copying = {n for n, rule in rules.items() if rule.is_copying}
    facts = {p for rule in rules.values() for p in rule.head | rule.given if is_persistent(p)}
    facts.update(*(rules[n].head for n in copying))
    sources = _sources(list(rules.values()), facts, start)
    setup = {
        n
        for n, rule in rules.items()
        if not rule.head or (rule.head & sources and rule.head - facts <= sources)
    }
    acting = {n: rule for n, rule in rules.items() if n not in setup}
    environment = _environment(acting, facts) | (environment_clauses(spec) - setup)
    theirs = [rule for n, rule in acting.items() if n in environment]
    handled = {p for rule in theirs if rule.head <= facts for p in rule.head & rule.given}
    sent = {p for rule in acting.values() if not rule.is_copying for p in rule.given}
    forged = {
        p for rule in theirs if rule.head <= facts and not rule.is_copying for p in rule.given
    }
    changing = {p for rule in rules.values() for p in rule.taken}
    users: dict[Predicate, list[_Shape]] = {}
    for rule in rules.values():
        for predicate in rule.head:
            users.setdefault(predicate, []).append(rule)
    return Roles(facts, changing, handled & sent, forged, setup, copying, environment, users)


def _shape(clause: Clause) -> _Shape:
    body = tuple(body_of(clause).items())
    taken, read, (given,) = change(clause.head, [body])
    taken += tuple((each.atom, 1) for each in clause.broadcasts)
    return _Shape(
        head=predicates(dict(clause.head)),
        taken=predicates(dict(taken)),
        given=predicates(dict(given)),
        copies_given=size(given),
        is_copying=not taken and len(given) == len(read) == 1 and given[0][0] == read[0][0],
        makes_names=not isinstance(clause.body, One) and bool(bound_variables(clause.body)),
    )


def _sources(rules: list[_Shape], facts: set[Predicate], start: Multiset) -> set[Predicate]:
    """The likes of `init`: bare atoms that meet no other, and are there only to give others."""
    needed = {p for rule in rules for p in rule.head} - facts
    roots = [(predicate_of(atom), count) for atom, count in start if predicate_of(atom) in needed]
    found = {
        p
        for rule in rules
        for p in rule.head - facts
        if not p[1] and (not rule.taken or (roots == [(p, 1)] and rule.copies_given > 1))
    }
    found.difference_update(*(rule.head for rule in rules if len(rule.head - facts) > 1))
    return found.difference(*(rule.given for rule in rules if not rule.head & found))


def _environment(rules: dict[int, _Shape], facts: set[Predicate]) -> set[int]:
    """An attacker that is not marked as one.

    It turns facts of one predicate into more of them, turns them into messages that others also
    send or that it also reads, and turns such messages into them.
    """
    plain = {n: rule for n, rule in rules.items() if rule.given and not rule.makes_names}
    deriving = {
        n
        for n, rule in plain.items()
        if len(rule.head) == 1 and rule.head == rule.given and rule.head <= facts
    }
    known = {p for n in deriving for p in rules[n].head}
    reading = {n: rule for n, rule in plain.items() if len(rule.head) == 1 and rule.given <= known}
    messages = {p for rule in rules.values() if not rule.head <= known for p in rule.given}
    messages.update(*(rule.head for rule in reading.values()))
    forging = {
        n
        for n, rule in plain.items()
        if len(rule.head) == 1 and rule.head <= known and rule.given <= messages - facts
    }
    forged = {p for n in forging for p in rules[n].given}
    return deriving | forging | {n for n, rule in reading.items() if rule.head <= forged}
