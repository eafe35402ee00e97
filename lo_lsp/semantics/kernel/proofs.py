"""Replay of a proof tree by the sequent rules."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from lo_lsp.semantics.evidence import Proof
from lo_lsp.semantics.kernel.formulas import (
    Bag,
    Rejected,
    Rule,
    Tick,
    binders,
    numbers,
    premises,
    put_all,
    require,
)
from lo_lsp.semantics.kernel.steps import joined, results
from lo_lsp.semantics.logic.formulas import Query, Term


def replay(
    proof: Proof,
    query: Query,
    rule_at: Callable[[int], Rule],
    ordered: bool,
    tick: Tick,
) -> set[int]:
    """The clauses that its branches end in. Where a step names a branch, only that is followed.

    Only a condition can tell the age of a name. Where there is one, the program is `ordered`.
    """

    def followed(branches: list[Bag], chosen: int | None) -> list[Bag]:
        if chosen is None:
            return branches[::-1]
        require(0 <= chosen < len(branches), "there is no such branch")
        return [branches[chosen]]

    values = _values(
        proof.values, query.variable_count, binders(query.goal), {}, ordered, "the goal"
    )
    sequents = [
        joined({}, put_all(start, values)) for start in followed(premises(query.goal), proof.branch)
    ]
    ends: set[int] = set()
    for number, step in enumerate(proof.steps, 1):
        tick()
        where = f"step {number}"
        require(sequents, f"{where} comes after the proof has ended")
        state, rule = sequents.pop(), rule_at(step.clause)
        values = _values(step.values, rule.variable_count, rule.bound, state, ordered, where)
        after = results(rule, values, state)
        if isinstance(after, str):
            raise Rejected(f"{where} {after}")
        ends.update([] if rule.branches else [step.clause])
        sequents += followed(after, step.branch)
    require(not sequents, "the proof stops before it reaches a property")
    return ends


def _values(
    terms: Sequence[Term], count: int, bound: list[int], state: Bag, ordered: bool, where: str
) -> dict[int, Term]:
    """The substitution of a step, which must be ground and give each `forall` a new name."""
    require(len(terms) == count, f"{where} does not give one value to each variable")
    require(all(number < 0 for number in numbers(terms)), f"{where} leaves a variable open")
    values = dict(enumerate(terms))
    if bound:
        taken = numbers([*state, *(term for key, term in values.items() if key not in bound)])
        for variable in bound:
            name = values[variable]
            require(isinstance(name, int) and name not in taken, f"{where} reuses a name")
            taken |= numbers([name])
            require(name == min(taken) or not ordered, f"{where} makes a name that is too old")
    return values
