"""The claims that the kernel has accepted so far, and the report that they add up to."""

from __future__ import annotations

from collections.abc import Callable, Collection

from lo_lsp.semantics.evidence import Claim, Evidence, Proof, Refutation
from lo_lsp.semantics.fixpoint.termination import termination
from lo_lsp.semantics.logic.formulas import Program
from lo_lsp.semantics.logic.rules import is_target
from lo_lsp.semantics.report import GaveUp, Lead, Outcome, Reach, Report, Status, Verdict

MOST_LEADS = 8
"""They are worked out when the budget has run out, so few."""


class AcceptedClaims:
    def __init__(self, program: Program) -> None:
        self._program = program
        self._evidence: dict[tuple[int, int | None], Evidence] = {}
        self.gave_up: dict[int, GaveUp] = {}
        """By query, a limit that ended its search."""
        self.leads: dict[int, Callable[[Collection[int]], Lead]] = {}
        """By query, what its searches have learned about some targets."""
        self._leads_left = MOST_LEADS
        self.branching: set[int] = set()
        """The queries whose proofs are not single paths."""
        self.queries = range(len(program.queries))
        self._goals = [n for n in self.queries if program.queries[n].kind == "goal"]
        targets = [item for item in enumerate(program.clauses) if is_target(item[1])]
        self.properties = [index for index, clause in targets if clause.kind == "clause"]
        self.invariants = [index for index, clause in targets if clause.kind != "clause"]
        """With the `reachable` statements, which are asked in the same way."""

    def add(self, claim: Claim) -> None:
        self._evidence[claim.query, claim.target] = claim.evidence

    def has(self, query: int, target: int) -> bool:
        return (query, target) in self._evidence

    def follows_from_properties(self, query: int) -> Evidence | None:
        """For a goal without `&`: its shortest proof, or the refutations of all its properties."""
        known = [self._evidence.get((query, index)) for index in self.properties]
        proofs = [evidence for evidence in known if isinstance(evidence, Proof)]
        if proofs:
            return min(proofs, key=lambda proof: len(proof.steps))
        return None if None in known else _refutations(known)

    def report(self, stopped: GaveUp | None) -> Report:
        outcomes = tuple(self._outcome(query, stopped) for query in self.queries)
        targets = sorted(self.properties + self.invariants)
        statuses = {index: self._status(index, stopped) for index in targets}
        # A property's claim says nothing new when its goal's claim has the same evidence.
        claims = tuple(
            Claim(query, target, evidence)
            for (query, target), evidence in self._evidence.items()
            if target is None
            or self._program.clauses[target].kind != "clause"
            or evidence != self._evidence.get((query, None))
        )
        return Report(outcomes, statuses, termination(self._program), claims)

    def _why_not(self, query: int, targets: list[int], stopped: GaveUp | None) -> GaveUp | None:
        gave_up = self.gave_up.get(query, stopped)
        self._leads_left -= 1
        if gave_up is None or query not in self.leads or self._leads_left < 0:
            return gave_up
        unsettled = [target for target in targets if not self.has(query, target)]
        return gave_up._replace(lead=self.leads[query](unsettled))

    def _outcome(self, query: int, stopped: GaveUp | None) -> Outcome:
        evidence = self._evidence.get((query, None))
        if evidence is None:
            return Outcome(Verdict.UNKNOWN, gave_up=self._why_not(query, self.properties, stopped))
        if isinstance(evidence, Proof):
            return Outcome(Verdict.PROVABLE, proof=evidence)
        return Outcome(Verdict.UNPROVABLE, refutations=evidence)

    def _status(self, target: int, stopped: GaveUp | None) -> Status:
        if not self._goals:
            return Status(Reach.UNCHECKED)
        proofs: list[tuple[int, Proof]] = []
        known: list[Evidence | None] = []
        unmarked, is_property = False, self._program.clauses[target].kind == "clause"
        for query in self._goals:
            evidence = self._evidence.get((query, target))
            whole = self._evidence.get((query, None))
            if whole is not None and query in self.branching and is_property:
                marked = isinstance(whole, Proof) and any(s.clause == target for s in whole.steps)
                evidence = whole if marked else ()
                unmarked = True
            if isinstance(evidence, Proof):
                proofs.append((query, evidence))
            known.append(evidence)
        if proofs:
            query, proof = min(proofs, key=lambda found: len(found[1].steps))
            return Status(Reach.REACHABLE, query, proof)
        if None in known:
            query = self._goals[known.index(None)]
            return Status(Reach.UNKNOWN, gave_up=self._why_not(query, [target], stopped))
        if unmarked:
            return Status(Reach.UNMARKED)
        return Status(Reach.UNREACHABLE, refutations=_refutations(known))


def _refutations(known: list[Evidence | None]) -> tuple[Refutation, ...]:
    parts = (part for evidence in known if isinstance(evidence, tuple) for part in evidence)
    return tuple({id(part): part for part in parts}.values())
