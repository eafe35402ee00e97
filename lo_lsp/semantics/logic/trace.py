"""A proof unfolded into states, for showing. The kernel checks proofs; this trusts them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from lo_lsp.semantics.evidence import Proof
from lo_lsp.semantics.logic.formulas import Multiset, Program, Term
from lo_lsp.semantics.logic.rules import Rule, branches_of, rule_of
from lo_lsp.semantics.logic.step import Move, Rewriting, ground, rewritings, successors


@dataclass(frozen=True, slots=True)
class Firing:
    """One step of a proof. A step with nothing in `after` ends its branch in a property."""

    clause: int
    values: tuple[Term, ...]
    fresh: tuple[int, ...]
    """The variables whose values this step made. Any other new name stands for any value."""
    parent: int | None
    """The firing that led here, or None if the goal did."""
    branch: int
    """Which of the parent's `after`, or of `start_states`, this step acts on."""
    before: Multiset
    consumed: Multiset
    """The head, with the persistent facts that it only reads."""
    produced: tuple[Multiset, ...]
    """One for each branch that the proof follows."""
    after: tuple[Multiset, ...]
    rewritten: tuple[Rewriting, ...] = ()
    """What `each` did."""


def start_states(program: Program, query: int, proof: Proof) -> tuple[Multiset, ...]:
    return _followed(branches_of(program.queries[query].goal), proof.branch, proof.values)


def firings(program: Program, query: int, proof: Proof) -> Iterator[Firing]:
    """The proof's steps in pre-order, made as they are asked for."""
    starts = start_states(program, query, proof)
    pending: list[tuple[int | None, int, Multiset]] = [
        (None, branch, state) for branch, state in reversed(list(enumerate(starts)))
    ]
    rules: dict[int, Rule] = {}
    for number, step in enumerate(proof.steps):
        if step.clause not in rules:
            rules[step.clause] = rule_of(step.clause, program.clauses[step.clause])
        rule = rules[step.clause]
        parent, branch, before = pending.pop()
        move = Move(rule, step.values)
        consumed = ground(rule.head, step.values)
        produced = _followed(rule.branches, step.branch, step.values)
        after = _followed(tuple(successors(move, before)), step.branch, ())
        place, rewritten = (parent, branch, before), tuple(rewritings(move, before))
        yield Firing(
            step.clause, step.values, rule.fresh, *place, consumed, produced, after, rewritten
        )
        pending.extend((number, *child) for child in reversed(list(enumerate(after))))


def _followed(
    branches: tuple[Multiset, ...], chosen: int | None, values: Sequence[Term]
) -> tuple[Multiset, ...]:
    followed = branches if chosen is None else branches[chosen : chosen + 1]
    return tuple(ground(branch, values) for branch in followed)
