"""Breadth first through a small net, with each state packed into one integer.

A place has a byte, whose top bit stays clear. With that bit set in every byte, subtracting a head
borrows from it just where tokens are lacking, so one subtraction tests a whole rule.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from lo_lsp.semantics.evidence import Exhaustion
from lo_lsp.semantics.logic.formulas import Atom, Multiset
from lo_lsp.semantics.logic.multisets import linear
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.logic.step import Move
from lo_lsp.semantics.logic.terms import is_ground
from lo_lsp.semantics.search.question import Answer, Question
from lo_lsp.semantics.search.system import atoms_of
from lo_lsp.semantics.search.tasks import Task

MOST_TOKENS = 127
MOST_PLACES = 2_000
MOST_STATES = 200_000

_NOT_EMPTY = re.compile(rb"[^\0]")


class _Packed(NamedTuple):
    head: int
    taken: int
    forbidden: int
    """Whole bytes that must be empty in the rest."""
    added: int
    lasting: int
    rule: Rule


def search(question: Question) -> Task[Answer | None]:
    system, meter = question.system, question.meter
    rules = [*question.targets, *system.rules]
    if question.scarce is not question or not all(_is_small_and_ground(rule) for rule in rules):
        return None
    atoms = list(dict.fromkeys([*dict(system.start), *atoms_of(rules)]))
    if len(atoms) > MOST_PLACES or any(count > MOST_TOKENS for _, count in system.start):
        return None
    shifts = {atom: 8 * place for place, atom in enumerate(atoms)}
    tops = int.from_bytes(b"\x80" * len(atoms))
    watching, always = _by_rarest_place(rules, shifts, system.start)
    meter.tick(4 * len(rules))
    start = _pack(system.start, shifts)
    origins: dict[int, tuple[int, Rule] | None] = {start: None}
    states = [start]
    for state in states:
        guarded, tried = state | tops, always[:]
        for found in _NOT_EMPTY.finditer(state.to_bytes(len(atoms), "little")):
            tried += watching[found.start()]
        for head, taken, forbidden, added, lasting, rule in tried:
            if (guarded - head) & tops != tops or (state - taken) & forbidden:
                continue
            if not rule.branches:
                return [*_run_to(state, origins), Move(rule, ())]
            after = state - taken + added | lasting
            if after not in origins:
                if after & tops or len(states) > MOST_STATES:
                    return None
                origins[after] = state, rule
                states.append(after)
        meter.facts += 1
        meter.tick(2 + len(tried) // 16)
        yield
    markings, shared = [], dict[tuple[int, int], tuple[Atom, int]]()
    for data in (state.to_bytes(len(atoms), "little") for state in states):
        meter.tick()
        marked = [(found.start(), found[0][0]) for found in _NOT_EMPTY.finditer(data)]
        markings.append(tuple([shared.setdefault(key, (atoms[key[0]], key[1])) for key in marked]))
    return (Exhaustion(question.number, question.clauses, tuple(markings)),)


def _is_small_and_ground(rule: Rule) -> bool:
    counts = [count for part in (rule.head, *rule.branches) for _, count in part]
    plain = all(is_ground(no.atom) for no in rule.absences) and not rule.variable_count
    return plain and max(counts, default=0) <= MOST_TOKENS


def _pack(atoms: Multiset, shifts: dict[Atom, int]) -> int:
    return sum([count << shifts[atom] for atom, count in atoms])


def _by_rarest_place(
    rules: list[Rule], shifts: dict[Atom, int], start: Multiset
) -> tuple[list[list[_Packed]], list[_Packed]]:
    """Each rule under one place of its head, so that a state tries few. Then those with none."""
    watching: list[list[_Packed]] = [[] for _ in shifts]
    always: list[_Packed] = []
    at_start = dict(start)
    for rule in rules:
        body = rule.branches[0] if rule.branches else ()
        taken, added = linear(rule.head), linear(body)
        packed = _Packed(
            _pack(rule.head, shifts),
            _pack(taken, shifts),
            _pack(tuple({(no.atom, 255) for no in rule.absences}), shifts),
            _pack(added, shifts),
            _pack(tuple(set(body) - set(added)), shifts),
            rule,
        )
        lists = [(atom in at_start, watching[shifts[atom] // 8]) for atom, _ in rule.head]
        min(lists, key=lambda item: (item[0], len(item[1])), default=(0, always))[1].append(packed)
    return watching, always


def _run_to(state: int, origins: dict[int, tuple[int, Rule] | None]) -> list[Move]:
    moves = []
    while (origin := origins[state]) is not None:
        state, rule = origin
        moves.append(Move(rule, ()))
    return moves[::-1]
