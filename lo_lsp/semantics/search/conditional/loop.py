"""The search loop: rule out each predecessor by a guess, and take back the guesses that fail.

Every fact is a guess that no sample holds. Once each target, and each predecessor of each guess
that is used, lies within some guess, all those are proved together. If a sample holds a
predecessor, one real step from it holds the guess. That state joins the samples, the guess is
taken back, and whatever it ruled out is looked at again. So a bug comes to light as a sample that
holds a target, and every run is a real one.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from lo_lsp.semantics.evidence import Bound, ConditionalClosure, Situation
from lo_lsp.semantics.logic.enabled import Holdings, Matcher
from lo_lsp.semantics.logic.formulas import Comparison
from lo_lsp.semantics.logic.rules import free_variables
from lo_lsp.semantics.logic.step import Move
from lo_lsp.semantics.logic.terms import replace_in
from lo_lsp.semantics.search.conditional.bounds import Bounds
from lo_lsp.semantics.search.conditional.cover import Cover, Reasons
from lo_lsp.semantics.search.conditional.domains import Domains
from lo_lsp.semantics.search.conditional.entailment import Case
from lo_lsp.semantics.search.conditional.guesses import SMALL, Guesser
from lo_lsp.semantics.search.conditional.ledger import Duty, Guess, Ledger
from lo_lsp.semantics.search.conditional.predecessors import BackwardRules
from lo_lsp.semantics.search.conditional.samples import Sample, holds
from lo_lsp.semantics.search.conditional.situations import OWN, as_evidence, numbers, tidied
from lo_lsp.semantics.search.conditional.sorts import Sorts
from lo_lsp.semantics.search.conditional.walks import Walks
from lo_lsp.semantics.search.conditional.widenings import Widenings, links
from lo_lsp.semantics.search.features import Feature
from lo_lsp.semantics.search.forward.states import States
from lo_lsp.semantics.search.question import Answer, Question
from lo_lsp.semantics.search.runs.replay import shorten_by_replay
from lo_lsp.semantics.search.tasks import Task

FIRST_WALKS = 2_000
FIRST_WALKS_IF_TIMID = 100_000
WALKS_SHARE = 0.3
"""Walks get so many ticks first, and then this much for each tick of the rest."""
PATIENCE = 500_000
"""After so many ticks the large guesses are dropped, and then after three times as many."""


class ConditionalSearch:
    def __init__(self, question: Question, roots: list[Duty], bold: bool) -> None:
        system, meter = question.system, question.meter
        self._question = question
        self._meter = meter
        self._domains = system.derived(Domains, meter)
        sorts = Sorts(system.start, [*system.rules, *question.live])
        self._walks = system.derived(Walks, sorts, question.names, meter)
        self._space = States(question)
        self._samples = self._walks.samples
        self._widenings = Widenings([*system.rules, *question.live], self._domains, sorts)
        self._rules = BackwardRules(system.rules, meter)
        self._bounds = Bounds(system, meter)
        self._ledger = Ledger(roots, self._duties_of)
        self._ledger.guesses.update(dict.fromkeys(map(Guess, links(system.rules, sorts))))
        self._cover = Cover(system, sorts, self._ledger.guesses, meter)
        self._guesser = Guesser(self._widenings, self._is_seen, bold)
        self._first_walks = FIRST_WALKS if bold else FIRST_WALKS_IF_TIMID
        self._hopeless: list[Case] = []
        """Guesses that could be neither proved nor shown false. No later one may include them."""
        self._unseen: dict[Situation, int] = {}
        self._reviewed = 0

    def run(self) -> Task[Answer | None]:
        meter, walks, worked = self._meter, self._walks, 0
        patience = PATIENCE
        self._review()
        while (duty := self._ledger.next_duty()) is not None:
            before = meter.ticks
            if walks.ticks < self._first_walks + WALKS_SHARE * worked:
                # In batches, since each new sample makes the next look at them all dearer.
                while walks.ticks < self._first_walks + WALKS_SHARE * worked * 1.5:
                    walks.walk()
                    yield
                self._review()
                continue
            reasons: Reasons = []
            left = self._cover.rule_out(duty.situation, reasons, partial(self._new_reason, duty))
            if left is None:
                self._ledger.settle(duty, reasons)
            else:
                later = next(self._real_steps(duty, left), None)
                if duty.guess is None:
                    return later and self._shortened(later.run)
                self._refute(duty.guess, later)
            worked += meter.ticks - before
            if worked > patience:
                patience *= 3
                self._start_over()
            yield
        return (self._closure(),)

    def _shortened(self, run: list[Move]) -> list[Move]:
        """A random walk strays in ways that dropping unneeded steps does not mend."""
        if self._question.features & Feature.CONDITIONS:
            return run  # The race will do the same.
        return shorten_by_replay(self._question.system.start, run, self._meter)

    def _duties_of(self, fact: Guess) -> Iterator[Duty]:
        return (Duty(*found, fact) for found in self._rules.predecessors(fact.situation))

    def _new_reason(self, duty: Duty, case: Case) -> Guess | Bound | None:
        if self._is_seen(case.part(case.situation.atoms)):
            return None
        if bound := self._bounds.against(case.situation.atoms):
            return bound
        new = Guess(self._guesser.guess(case, duty.rule))
        for old in [old for old in self._ledger.guesses if new.marks <= old.marks]:
            if (within := self._cover.case(old.situation)) and within.is_within(new.situation):
                self._ledger.take_back(old)
        self._ledger.guesses[new] = None
        self._meter.facts += 1
        return new

    def _is_seen(self, fact: Situation) -> bool:
        fact = tidied(fact)
        tried = self._unseen.get(fact, 0)
        if 0 <= tried < len(self._samples.all):
            held = self._samples.holding(fact, tried)
            tried = self._unseen[fact] = -1 if held else len(self._samples.all)
        return tried < 0 or any(case.is_within(fact) for case in self._hopeless)

    def _real_steps(self, duty: Duty, case: Case) -> Iterator[Sample]:
        """From a sample that holds the case, to a state that holds the duty's guess."""
        sample = self._samples.holding(case.part(case.situation.atoms))
        if sample is None:
            return
        # A variable that only the body has takes the shape that the guess needs.
        terms = replace_in(duty.terms, {v: OWN + v for v in numbers(("", *duty.terms))})
        shaped = [v for v in free_variables(duty.rule) if terms and isinstance(terms[v], tuple)]
        wishes = [Comparison(variable, "=", terms[variable]) for variable in shaped]
        space, matcher = self._space, Matcher(duty.rule, self._meter.tick, wishes)
        for move in space.moves_of(matcher, Holdings(sample.state)):
            if duty.guess is None:
                yield Sample((), sample, move)
                return
            for state in space.after(move, sample.state):
                if holds(duty.guess.situation, state, self._meter):
                    yield Sample(state, sample, move)

    def _refute(self, fact: Guess, witness: Sample | None) -> None:
        self._ledger.take_back(fact)
        if witness is not None:
            self._walks.add(witness)
            self._walks.walk(witness)
            self._review()
        elif case := self._cover.case(fact.situation):
            self._hopeless.append(case)

    def _start_over(self) -> None:
        """Early guesses were made on few samples, and can lead the rest astray though true."""
        for fact in [fact for fact in self._ledger.guesses if len(fact.situation.atoms) > SMALL]:
            self._ledger.take_back(fact)

    def _review(self) -> None:
        first, self._reviewed = self._reviewed, len(self._samples.all)
        for fact in list(self._ledger.guesses):
            if self._samples.holding(fact.situation, first):
                self._ledger.take_back(fact)

    def _closure(self) -> ConditionalClosure:
        question, needed = self._question, self._ledger.needed
        return ConditionalClosure(
            question.number,
            question.clauses,
            tuple(as_evidence(fact.situation) for fact in needed if isinstance(fact, Guess)),
            tuple(bound for bound in needed if isinstance(bound, Bound)),
            question.absent,
            self._domains.evidence,
            self._domains.numerals,
        )
