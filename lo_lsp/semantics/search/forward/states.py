"""The ground states that have been come to, up to renaming, and the runs that came to them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property, partial

from lo_lsp.semantics.budget import OutOfBudget
from lo_lsp.semantics.fixpoint.subsumption import SubsetIndex, name_counts
from lo_lsp.semantics.logic.enabled import Holdings, Matcher, with_gaps_filled
from lo_lsp.semantics.logic.formulas import Multiset, Term, is_persistent
from lo_lsp.semantics.logic.multisets import by_age, canonical, includes, names_in
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.logic.step import Move, ground, successors
from lo_lsp.semantics.logic.terms import Substitution, check_growth, subterms
from lo_lsp.semantics.search.features import Feature, features_of
from lo_lsp.semantics.search.question import Explored, Question
from lo_lsp.semantics.search.system import constants_of

Rules = SubsetIndex[Term, Matcher]


class States:
    """Each state is kept as the run that first came to it left it.

    A variable that the head does not fix takes each constant and each value in the state, and
    with conditions some others. With function symbols or `<`, that is not every value.
    """

    def __init__(self, question: Question, states: Explored | None = None) -> None:
        system = question.system
        self.states = Explored() if states is None else states
        self.cut_short: OutOfBudget | None = None
        self._question = question
        self._meter = question.meter
        # The kernel goes by all the clauses, dead ones too.
        dead = system.all_rules if len(system.all_rules) > len(system.rules) else ()
        dead = [rule for rule in dead if rule.variable_count or rule.has_conditions]
        features = system.features | features_of((), [*dead, *question.targets])
        self._is_ordered = Feature.ORDER in features
        self._has_functions = Feature.FUNCTIONS in features
        self._has_conditions = bool(features & Feature.CONDITIONS & ~Feature.PERSISTENT)
        self._has_persistent = Feature.PERSISTENT in features
        self._has_names = bool(names_in(system.start)) or Feature.VARIABLES in system.features
        self._numbers = {self.key(system.start): 0}
        self._origins: list[tuple[int, Move] | None] = [None]
        self.states.append(system.start)

    def indexed(self, rules: Sequence[Rule]) -> Rules:
        index: Rules = SubsetIndex()
        for rule in rules:
            needed = name_counts(rule.head)
            if self._has_persistent:  # One fact may match them all.
                needed.update([(atom[0], 1) for atom, _ in rule.head if is_persistent(atom)])
            index.add(needed.items(), Matcher(rule, self._meter.tick))
        return index

    def moves(self, rules: Rules, state: Multiset) -> Iterator[Move]:
        counts, held = dict(state), None
        self._meter.tick(2)
        for matcher in rules.within(name_counts(state)):
            rule = matcher.rule
            if rule.variable_count or rule.has_conditions or rule.exact:
                held = held or Holdings(state)
                yield from self.moves_of(matcher, held)
            elif includes(counts, rule.head):
                yield Move(rule, ())

    def moves_of(self, matcher: Matcher, held: Holdings) -> Iterator[Move]:
        if matcher.free and (self._has_functions or self._is_ordered):
            self.states.is_complete = False
        return matcher.moves(held, partial(self._choices, held.state), self._question.names)

    def after(self, move: Move, state: Multiset) -> list[Multiset]:
        """The state of each branch, or none if a term would grow past the limits."""
        self._meter.tick(5 + len(state) if self._has_names else 2)
        try:
            for branch in move.rule.branches if self._has_functions else ():
                for atom, _ in ground(branch, move.values):
                    check_growth(atom, {})
        except OutOfBudget as stop:
            self.states.is_complete, self.cut_short = False, stop
            return []
        return successors(move, state)

    def add(self, earlier: int, move: Move, state: Multiset) -> int:
        """The number of the state that the move has led to."""
        number = self._numbers.setdefault(self.key(state), len(self.states))
        if number == len(self.states):
            self.states.append(state)
            self._origins.append((earlier, move))
        return number

    def number_of(self, state: Multiset) -> int | None:
        return self._numbers.get(self.key(state))

    def run_to(self, number: int) -> list[Move]:
        moves = []
        while (origin := self._origins[number]) is not None:
            number, move = origin
            moves.append(move)
        return moves[::-1]

    def key(self, state: Multiset) -> Hashable:
        if not (self._has_names and names_in(state)):
            return frozenset(state)
        return frozenset(by_age(state)) if self._is_ordered else canonical(dict(state))[0]

    @cached_property
    def _constants(self) -> list[str]:
        return constants_of(self._question.system, self._question.targets)

    def _choices(self, state: Multiset, _variable: int, known: Substitution) -> Iterable[Term]:
        values: dict[Term, None] = dict.fromkeys([*self._constants, *sorted(names_in(state))])
        if not self._has_conditions:
            return values
        if self._has_functions:
            values |= dict.fromkeys(part for atom, _ in state for part in subterms(atom))
        values |= dict.fromkeys(known.values())
        if self._is_ordered:
            return with_gaps_filled(values, self._question.names)
        return [*values, next(self._question.names)]
