"""Verdicts for a whole program. None leaves here unless the kernel has accepted its evidence."""

from __future__ import annotations

from collections.abc import Sequence

from lo_lsp.semantics.budget import MACHINE_MEMORY, Meter, OutOfBudget
from lo_lsp.semantics.evidence import Evidence, Proof
from lo_lsp.semantics.kernel import Kernel
from lo_lsp.semantics.logic.formulas import Program
from lo_lsp.semantics.logic.rules import Rule, rules_of
from lo_lsp.semantics.report import Report
from lo_lsp.semantics.search.tasks import Entrant, Task, finish, race
from lo_lsp.semantics.verdicts.claims import AcceptedClaims
from lo_lsp.semantics.verdicts.query import QuerySearch

HEAD_START = 30_000
"""The ticks that the likeliest way to an answer has before others join it."""
HEAD_START_A_TARGET = 100


def check(program: Program, meter: Meter) -> Report:
    """The queries take turns, so one that never ends does not starve the others."""
    claims = AcceptedClaims(program)
    try:
        rules = rules_of(program)
        kernel = Kernel(program, meter.tick)
        checks = (_QueryCheck(program, n, rules, kernel, claims, meter) for n in claims.queries)
        finish(race([Entrant(query.run()) for query in checks], meter))
    except OutOfBudget as stop:
        return claims.report(stop.gave_up)
    except MemoryError:
        return claims.report(MACHINE_MEMORY)
    return claims.report(None)


class _QueryCheck:
    """The work on one query. A `goal` also gives the properties and invariants their statuses."""

    def __init__(
        self,
        program: Program,
        query: int,
        rules: list[Rule],
        kernel: Kernel,
        claims: AcceptedClaims,
        meter: Meter,
    ) -> None:
        self._query = query
        self._kernel = kernel
        self._claims = claims
        self._meter = meter
        self._search = QuerySearch(program, query, [r for r in rules if r.branches], meter)
        self._is_goal = program.queries[query].kind == "goal"
        self._properties = [rules[index] for index in claims.properties]
        self._invariants = [rules[index] for index in claims.invariants if self._is_goal]
        self._proved_invariants: list[Rule] = []
        claims.leads[query] = self._search.lead
        if not self._search.is_linear:
            claims.branching.add(query)

    def run(self) -> Task[None]:
        if self._is_goal and self._search.is_linear and self._properties:
            parts = [self._each_target(self._properties + self._invariants)]
        else:
            parts = [self._each_target(self._invariants), self._whole_goal()]
        yield from race([Entrant(self._noting_why_not(part)) for part in parts], self._meter)

    def _noting_why_not(self, part: Task[None]) -> Task[None]:
        try:
            yield from part
        except OutOfBudget as stop:
            if stop.gave_up.cause in ("time", "memory"):
                raise
            self._claims.gave_up[self._query] = stop.gave_up

    def _whole_goal(self) -> Task[None]:
        entrants = [Entrant(self._search.provable(self._properties))]
        if self._invariants:
            entrants.append(Entrant(self._with_invariants(), delay=HEAD_START))
        evidence = yield from race(entrants, self._meter)
        assert evidence is not None
        self._accept(None, evidence)

    def _with_invariants(self) -> Task[Evidence | None]:
        """No proof can end in a proved invariant, so as targets they only cut the search short."""
        while not self._proved_invariants and self._query not in self._claims.gave_up:
            if all(self._claims.has(self._query, rule.clause) for rule in self._invariants):
                return None
            yield
        return (yield from self._search.provable(self._properties + self._proved_invariants))

    def _each_target(self, targets: list[Rule]) -> Task[None]:
        """Give each target its own status, and a goal without `&` the verdict that follows."""
        while targets:
            asked, evidence = yield from self._settle_some(targets)
            if isinstance(evidence, Proof):
                asked = [rule for rule in asked if rule.clause == evidence.steps[-1].clause]
            else:
                invariants = set(self._claims.invariants)
                self._proved_invariants += [rule for rule in asked if rule.clause in invariants]
            for rule in asked:
                self._accept(rule.clause, evidence)
            settled = {rule.clause for rule in asked}
            targets = [rule for rule in targets if rule.clause not in settled]
            if self._search.is_linear and self._properties:
                verdict = self._claims.follows_from_properties(self._query)
                if verdict is not None:
                    self._accept(None, verdict)

    def _settle_some(self, targets: list[Rule]) -> Task[tuple[list[Rule], Evidence]]:
        """Targets strengthen each other, but one whose search never ends must not hide the rest."""
        together = [rule for rule in targets if not rule.exact]
        entrants = [Entrant(self._ask([rule])) for rule in targets if rule.exact]
        if together:
            entrants.append(Entrant(self._ask(together)))
        if len(together) > 1:
            singly = race((Entrant(self._ask([rule])) for rule in together), self._meter)
            entrants.append(Entrant(singly, 0.5, HEAD_START + HEAD_START_A_TARGET * len(together)))
        result = yield from race(entrants, self._meter)
        assert result is not None
        return result

    def _ask(self, targets: Sequence[Rule]) -> Task[tuple[list[Rule], Evidence] | None]:
        helpers = [] if targets[0].exact else self._proved_invariants
        return list(targets), (yield from self._search.reachable([*targets, *helpers]))

    def _accept(self, target: int | None, evidence: Evidence) -> None:
        self._claims.add(self._search.accepted(self._kernel, target, evidence))
