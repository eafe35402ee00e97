"""A proof unfolded into states, for showing. The kernel checks proofs; this trusts them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from lo_lsp.semantics.evidence import Proof
from lo_lsp.semantics.logic.formulas import Multiset, Program, Term
from lo_lsp.semantics.logic.multisets import total
from lo_lsp.semantics.logic.rules import Rule, branches_of, rule_of
from lo_lsp.semantics.logic.terms import instance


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
    produced: tuple[Multiset, ...]
    """One for each branch that the proof follows."""
    after: tuple[Multiset, ...]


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
        consumed = ground(rule.head, step.values)
        produced = _followed(rule.branches, step.branch, step.values)
        after = tuple(rewrite(before, consumed, atoms) for atoms in produced)
        yield Firing(
            step.clause, step.values, rule.fresh, parent, branch, before, consumed, produced, after
        )
        pending.extend((number, *child) for child in reversed(list(enumerate(after))))


def ground(atoms: Multiset, values: Sequence[Term]) -> Multiset:
    if not values:
        return atoms
    return tuple(total([(instance(atom, values), count) for atom, count in atoms]).items())


def rewrite(state: Multiset, consumed: Multiset, produced: Multiset) -> Multiset:
    """The state after a step. Atoms keep their order, so that a reader can follow them."""
    counts = dict(state)
    for atom, count in consumed:
        counts[atom] -= count
    for atom, count in produced:
        counts[atom] = counts.get(atom, 0) + count
    return tuple([item for item in counts.items() if item[1]])


def _followed(
    branches: tuple[Multiset, ...], chosen: int | None, values: Sequence[Term]
) -> tuple[Multiset, ...]:
    followed = branches if chosen is None else branches[chosen : chosen + 1]
    return tuple(ground(branch, values) for branch in followed)
