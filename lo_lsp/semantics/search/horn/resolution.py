"""The loop: resolve each selected hypothesis with each solved clause, the smallest clause first."""

from __future__ import annotations

import heapq
from collections.abc import Iterable, Iterator
from itertools import count

from lo_lsp.semantics.budget import past_limit
from lo_lsp.semantics.evidence.saturation import TARGET, HornClause, Saturation
from lo_lsp.semantics.logic.terms import unify, variables_of
from lo_lsp.semantics.search.horn.abstraction import Abstraction
from lo_lsp.semantics.search.horn.clauses import Clause, is_lone, shifted
from lo_lsp.semantics.search.horn.kept import Kept
from lo_lsp.semantics.search.horn.simplify import Simplifier
from lo_lsp.semantics.search.horn.translation import START, Draft, escaped
from lo_lsp.semantics.search.horn.twins import without_all_but_twins
from lo_lsp.semantics.search.horn.widening import Widening
from lo_lsp.semantics.search.question import Question
from lo_lsp.semantics.search.system import atoms_of

MOST_CLAUSES = 20_000
LARGEST_CLAUSE = 1_000
SECOND_CHANCE = 30
"""How much larger the clauses get before a derivation that gave no run is offered again."""
UNSOLVED_SLACK = 2
"""An unsolved clause is widened later, since its hypotheses may yet rule the large term out."""


class Resolution:
    def __init__(self, question: Question, abstraction: Abstraction) -> None:
        self._question, self._meter = question, question.meter
        self._abstraction, self._variant = abstraction, abstraction.variant
        self._selection = abstraction.selection
        self._simplifier = Simplifier(abstraction)
        self._widening = Widening(map(escaped, atoms_of(abstraction.translation.rules)))
        self.kept = Kept(abstraction.shapes, abstraction.tuples, self._meter)
        self._queue: list[tuple[int, int, Clause]] = []
        self._arrivals = count()
        self._seen: set[object] = set()
        for draft, firing in abstraction.drafts:
            self._push(self._simplifier.clauses(draft, int(firing[-1] != START), firing))

    def derivations(self) -> Iterator[Clause | None]:
        """The solved clauses that reach a target, and None for each other clause dealt with."""
        offered: set[Clause] = set()
        while self._queue:
            weight, _, clause = heapq.heappop(self._queue)
            found = None if self.kept.derives(clause.conclusion, clause) else self._take(clause)
            if found is not None and found not in offered:
                # It may lack only a value for some `p(X)`, which a clause still to come will give.
                offered.add(found)
                heapq.heappush(self._queue, (weight + SECOND_CHANCE, next(self._arrivals), found))
            yield found

    def saturation(self) -> Saturation:
        clauses = (
            HornClause(c.conclusion, c.hypotheses, c.conditions, c.selected) for c in self.kept
        )
        chosen = self._abstraction
        return Saturation(
            self._question.number,
            self._question.clauses,
            tuple(clauses),
            tuple(chosen.tracked),
            tuple(chosen.tuples.values()),
            tuple(sorted(chosen.omitted)),
        )

    def _take(self, clause: Clause) -> Clause | None:
        """Keep the clause or a more general one, unless it is a derivation of a target."""
        variant = self._variant
        if self._drop_facts(clause):
            return None
        guess = without_all_but_twins(clause, self._selection.loops) if variant.twins else None
        if guess is not None:
            (clause,) = self._simplifier.clauses(guess, clause.origin.steps, clause.origin)
        if variant.loops:
            self._selection.note_loops(clause.conclusion, clause.hypotheses)
        clause.selected = self._selection.choose(clause)
        if clause.selected is None and clause.conclusion == TARGET:
            return clause
        if variant.slack is None or not self._widen(clause, variant.slack):
            self._keep(clause)
        return None

    def _drop_facts(self, clause: Clause) -> bool:
        """A hypothesis that is an instance of a fact needs no other resolvent."""
        for index, atom in enumerate(clause.hypotheses):
            if (fact := self.kept.fact_for(atom)) is not None:
                self._resolve(fact, clause, index)
                return True
        return False

    def _widen(self, clause: Clause, slack: int) -> bool:
        """Whether a more general clause has taken its place."""
        is_solved = clause.selected is None
        wide, cuts = self._widening.widened(clause, slack + (0 if is_solved else UNSOLVED_SLACK))
        self._meter.tick(2 + clause.size // 6)
        if not cuts:
            return False
        origin = clause.origin
        if not is_solved:
            self._push(self._simplifier.clauses(wide, origin.steps, origin))
            return True
        # What is known of a term that was cut is still asked of the variable.
        inside = set(variables_of([wide.conclusion]))
        known = [
            (name, variable)
            for term, variable in cuts.items()
            for name in sorted(self._selection.open, key=str)
            if variable in inside and self.kept.derives((name, term), clause)
        ]
        wide = wide._replace(hypotheses=(*wide.hypotheses, *known))
        for general in self._simplifier.clauses(wide, origin.steps, origin):
            self._keep(general)
        return True

    def _keep(self, clause: Clause) -> None:
        self._meter.facts += 1
        self.kept.add(clause)
        if clause.selected is not None:
            for solved in self.kept.meeting(clause.hypotheses[clause.selected], solved=True):
                self._resolve(solved, clause, clause.selected)
            return
        for waiting in self.kept.meeting(clause.conclusion, solved=False):
            self._resolve(clause, waiting, waiting.selected or 0)
        if is_lone(clause.conclusion):
            self._project(clause)

    def _resolve(self, solved: Clause, waiting: Clause, index: int) -> None:
        conclusion, hypotheses, conditions = solved.apart
        others = list(waiting.hypotheses)
        self._meter.tick(4)
        unifier = unify(conclusion, others.pop(index), {})
        if unifier is not None:
            conditions = waiting.conditions + conditions
            draft = Draft(waiting.conclusion, (*hypotheses, *others), conditions, unifier)
            steps = solved.origin.steps + waiting.origin.steps
            self._meter.tick(6 + (solved.size + waiting.size) // 5)
            self._push(self._simplifier.clauses(draft, steps, waiting.origin, solved.origin))

    def _project(self, clause: Clause) -> None:
        """A conclusion `p(X)` gives the fields of X too, when that is a tuple."""
        for pattern in self._abstraction.tuples.values():
            if (case := unify(clause.conclusion, shifted(pattern), {})) is not None:
                draft = Draft(clause.conclusion, clause.hypotheses, clause.conditions, case)
                self._push(self._simplifier.clauses(draft, clause.origin.steps, clause.origin))

    def _push(self, clauses: Iterable[Clause]) -> None:
        for clause in clauses:
            key = clause.conclusion, clause.hypotheses, clause.conditions
            # Each further derivation of a target is another chance of a run.
            is_derivation = clause.conclusion == TARGET and not clause.hypotheses
            if key in self._seen and not is_derivation:
                continue
            self._seen.add(key)
            if clause.size > LARGEST_CLAUSE or len(self._seen) > MOST_CLAUSES:
                raise past_limit("the Horn clauses kept growing")
            self._meter.tick(2 + clause.size // 3)
            weight = clause.size + clause.origin.steps
            heapq.heappush(self._queue, (weight, next(self._arrivals), clause))
