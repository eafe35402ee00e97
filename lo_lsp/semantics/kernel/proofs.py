"""Replay of a proof tree by the sequent rules."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence

from lo_lsp.semantics.evidence import Proof
from lo_lsp.semantics.kernel.formulas import (
    Bag,
    Rule,
    Tick,
    binders,
    minus,
    numbers,
    plus,
    premises,
    put_all,
    require,
)
from lo_lsp.semantics.logic.formulas import Query, Term


def replay(
    proof: Proof,
    query: Query,
    rule_at: Callable[[int], Rule],
    ends: Collection[int],
    one_path: bool,
    tick: Tick,
) -> None:
    """Require that each branch, or with `one_path` the one followed, ends in one of `ends`."""

    def followed(branches: list[Bag], chosen: int | None) -> list[Bag]:
        if chosen is None:
            return branches[::-1]
        require(one_path and 0 <= chosen < len(branches), "a branch of `&` is left unproved")
        return [branches[chosen]]

    values = _values(proof.values, query.variable_count, binders(query.goal), {}, "the goal")
    sequents = [put_all(start, values) for start in followed(premises(query.goal), proof.branch)]
    for number, step in enumerate(proof.steps, 1):
        tick()
        where = f"step {number}"
        require(sequents, f"{where} comes after the proof has ended")
        state, rule = sequents.pop(), rule_at(step.clause)
        values = _values(step.values, rule.variable_count, rule.bound, state, where)
        head = put_all(rule.head, values)
        require(not minus(head, state), f"{where} consumes atoms that the state does not hold")
        context = minus(state, head)
        require(rule.branches or step.clause in ends, f"{where} ends in the wrong clause")
        require(not (rule.exact and context), f"{where} ends in `one` with atoms left over")
        for branch in followed(rule.branches, step.branch):
            sequents.append(plus(context, put_all(branch, values)))
    require(not sequents, "the proof stops before it reaches a property")


def _values(
    terms: Sequence[Term], count: int, bound: list[int], state: Bag, where: str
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
    return values
