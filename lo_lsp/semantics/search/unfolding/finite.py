"""A system with no fresh names and finitely many values, as the net of its rules' instances.

The net is exact, so whatever decides it decides the system.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable
from dataclasses import replace
from itertools import repeat

from lo_lsp.semantics.evidence import Unfolding
from lo_lsp.semantics.logic.enabled import Holdings, Matcher
from lo_lsp.semantics.logic.formulas import Absence, Atom, Broadcast, Multiset, is_persistent
from lo_lsp.semantics.logic.multisets import names_in
from lo_lsp.semantics.logic.rules import Rule, free_variables
from lo_lsp.semantics.logic.step import Move, fitting, ground, rewritings
from lo_lsp.semantics.logic.terms import depth
from lo_lsp.semantics.search.features import Feature, features_of
from lo_lsp.semantics.search.question import Answer, Question
from lo_lsp.semantics.search.race import first_answer
from lo_lsp.semantics.search.system import System, constants_of
from lo_lsp.semantics.search.tasks import Task

MOST_INSTANCES = 20_000
DEEPER_THAN_WRITTEN = 3
"""A term that gets so much deeper than any in the spec is taken to grow for ever."""


def search(question: Question) -> Task[Answer | None]:
    system, rules = question.system, [*question.system.rules, *question.targets]
    uses = features_of(system.start, [*system.all_rules, *question.targets])
    tells_values_apart = uses & (Feature.FUNCTIONS | Feature.CONDITIONS)
    if names_in(system.start) or Feature.VARIABLES not in system.features:
        return None
    if tells_values_apart & ~Feature.PERSISTENT and any(map(free_variables, rules)):
        return None
    net = _Net(question)
    if not (yield from net.build(rules)):
        return None
    moves = {id(rule): move for rule, move in net.rules}
    steps = [rule for rule, _ in net.rules if rule.branches]
    ends = [rule for rule, _ in net.rules if not rule.branches]
    unfolded = System(net.places(system.start), steps)
    answer = yield from first_answer(
        Question(0, unfolded, ends, question.names, question.meter, shortest=False)
    )
    if isinstance(answer, list):
        return [moves[id(move.rule)] for move in answer]
    if answer is None or len(answer) > 1:
        return None
    inner = replace(answer[0], targets=question.clauses)
    return (Unfolding(question.number, question.clauses, tuple(net.numbers), inner),)


class _Net:
    def __init__(self, question: Question) -> None:
        self.numbers: dict[Atom, int] = {}
        self.rules: list[tuple[Rule, Move]] = []
        self._question = question
        self._add(question.system.start)

    def build(self, rules: list[Rule]) -> Task[bool]:
        """Add the instances whose heads can be produced. False if they are too many."""
        question, meter = self._question, self._question.meter
        constants = constants_of(question.system, question.targets)
        matchers = [Matcher(replace(r, absences=(), exact=False), meter.tick) for r in rules]
        moves: dict[object, Move] = {}
        held = Holdings(())
        written = question.system.atoms_with(question.targets)
        deepest = max(map(depth, written), default=0) + DEEPER_THAN_WRITTEN
        while len(held.state) < len(self.numbers) or not moves:
            held = Holdings(tuple([(atom, sys.maxsize) for atom in self.numbers]))
            for index, (rule, matcher) in enumerate(zip(rules, matchers, strict=True)):
                for _, values in matcher.moves(held, lambda *_: constants, repeat(-1)):
                    meter.tick(2)
                    if (index, values) not in moves or rule.broadcasts:
                        move = moves[index, values] = Move(rule, values)
                        self._add(*(ground(branch, values) for branch in rule.branches))
                        self._add(*(each.into for each in rewritings(move, held.state)))
                        if (
                            len(moves) > MOST_INSTANCES
                            or max(map(depth, values), default=0) > deepest
                        ):
                            return False
                        yield
            if not moves:
                break
        for move in moves.values():
            self.rules.append((self._instance(move, held.state), move))
            yield
        return True

    def places(self, atoms: Multiset) -> Multiset:
        return tuple([(self._place(atom), count) for atom, count in atoms])

    def _place(self, atom: Atom) -> Atom:
        return (f"{'?' * is_persistent(atom)}{self.numbers[atom]}",)

    def _add(self, *parts: Iterable[tuple[Atom, int]]) -> None:
        for part in parts:
            for atom, _ in part:
                self.numbers.setdefault(atom, len(self.numbers))

    def _instance(self, move: Move, everything: Multiset) -> Rule:
        rule, values = move
        self._question.meter.tick(8 + len(everything) * rule.has_conditions // 8)
        known = dict(enumerate(values))
        blockers = [atom for no in rule.absences for atom in fitting(no, known, everything)]
        return Rule(
            rule.clause,
            self.places(ground(rule.head, values)),
            tuple([self.places(ground(branch, values)) for branch in rule.branches]),
            exact=rule.exact,
            absences=tuple([Absence(self._place(atom)) for atom in blockers]),
            broadcasts=tuple(
                Broadcast(self._place(each.atom), self.places(each.into))
                for each in rewritings(move, everything)
            ),
        )
