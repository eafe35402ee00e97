"""The normal form of a clause: a body becomes branches, each a multiset of atoms."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from lo_lsp.semantics.budget import past_limit
from lo_lsp.semantics.logic.formulas import (
    Absence,
    Atom,
    Broadcast,
    Clause,
    Comparison,
    Copies,
    Forall,
    Goal,
    Multiset,
    One,
    Par,
    Program,
    Term,
    With,
    is_persistent,
)
from lo_lsp.semantics.logic.terms import variables_of

MAX_BRANCHES = 4096


@dataclass(frozen=True, slots=True)
class Rule:
    """A clause in normal form. One with no branch ends a proof: it is a target."""

    clause: int
    head: Multiset
    branches: tuple[Multiset, ...]
    variable_count: int = 0
    fresh: tuple[int, ...] = ()
    """The variables that a `forall` binds, in the order written."""
    exact: bool = False
    """Whether the body is `one`."""
    branch: int | None = None
    """For one branch of a `&` taken as a rule of its own, which."""
    whole: Rule | None = None
    """For a rule with its plentiful atoms left out, the rule with them."""
    comparisons: tuple[Comparison, ...] = ()
    absences: tuple[Absence, ...] = ()
    broadcasts: tuple[Broadcast, ...] = ()

    @property
    def has_conditions(self) -> bool:
        return bool(self.comparisons or self.absences or self.broadcasts)


def rule_of(index: int, clause: Clause) -> Rule:
    body, count = clause.body, clause.variable_count
    return Rule(
        index,
        clause.head,
        () if isinstance(body, One) else branches_of(body),
        count,
        bound_variables(body) if count and not isinstance(body, One) else (),
        exact=isinstance(body, One),
        comparisons=clause.comparisons,
        absences=clause.absences,
        broadcasts=clause.broadcasts,
    )


def rules_of(program: Program) -> list[Rule]:
    return [rule_of(index, clause) for index, clause in enumerate(program.clauses)]


def split(rule: Rule) -> list[Rule]:
    """Each branch as a rule of its own: the steps that some path through a proof can take."""
    if len(rule.branches) < 2:
        return [rule]
    return [
        replace(rule, branches=(branch,), branch=number)
        for number, branch in enumerate(rule.branches)
    ]


def broadcast_rules(rule: Rule) -> list[Rule]:
    """Each `each` as a rule of its own, which can do no less."""
    return [Rule(rule.clause, ((each.atom, 1),), (each.body,)) for each in rule.broadcasts]


def free_variables(rule: Rule) -> list[int]:
    """Those of the body that neither the head nor a `forall` fixes."""
    fixed = {*variables_of([atom for atom, _ in rule.head]), *rule.fresh}
    written: list[Term] = [atom for branch in rule.branches for atom, _ in branch]
    own = range(rule.variable_count) if rule.has_conditions else variables_of(written)
    return [variable for variable in own if variable not in fixed]


def atoms_in(rule: Rule) -> list[Atom]:
    """Every atom that the rule writes, in any of its parts."""
    parts = (rule.head, *rule.branches, *(each.body for each in rule.broadcasts))
    tested = [no.atom for no in rule.absences] + [each.atom for each in rule.broadcasts]
    return [atom for part in parts for atom, _ in part] + tested


def comparisons_in(rule: Rule) -> list[Comparison]:
    """Those of the rule, and of each `no` and `each`."""
    parts: list[Rule | Absence | Broadcast] = [rule, *rule.absences, *rule.broadcasts]
    return [comparison for part in parts for comparison in part.comparisons]


def branch_count(goal: Goal | One) -> int:
    """How many branches the goal has, without making them."""
    match goal:
        case One():
            return 0
        case Copies():
            return 1
        case Forall():
            return branch_count(goal.body)
        case With():
            return sum(map(branch_count, goal.parts))
        case Par():
            count = 1
            for part in goal.parts:
                if not isinstance(part, Copies):
                    count = min(count * branch_count(part), MAX_BRANCHES + 1)
            return count


def is_target(clause: Clause) -> bool:
    """Whether the clause is a property or an invariant: `top`, `one`, or the likes of `top | p`."""
    return branch_count(clause.body) == 0


def branches_of(goal: Goal) -> tuple[Multiset, ...]:
    """Distribute `|` over `&`, the leftmost choice varying slowest."""
    if isinstance(goal, Par):  # The commonest body by far: distinct atoms, once each.
        flat = {p.atom: 1 for p in goal.parts if isinstance(p, Copies) and p.count == 1}
        if len(flat) == len(goal.parts):
            return (tuple(flat.items()),)
    if branch_count(goal) > MAX_BRANCHES:
        raise past_limit(f"a body has more than {MAX_BRANCHES} branches")
    return tuple(
        tuple([(atom, 1 if n > 1 and is_persistent(atom) else n) for atom, n in branch.items()])
        for branch in _distribute(goal)
    )


def _distribute(goal: Goal) -> list[dict[Atom, int]]:
    match goal:
        case Copies():
            return [{goal.atom: goal.count}]
        case Forall():
            return _distribute(goal.body)
        case With():
            return [branch for part in goal.parts for branch in _distribute(part)]
        case Par():
            # A `top` among the parts absorbs the others, however many branches they have.
            branches: list[dict[Atom, int]] = [{}] if branch_count(goal) else []
            for part in goal.parts if branches else ():
                if isinstance(part, Copies):
                    for branch in branches:
                        branch[part.atom] = branch.get(part.atom, 0) + part.count
                else:
                    options = _distribute(part)
                    branches = [_sum(branch, other) for branch in branches for other in options]
            return branches


def _sum(left: dict[Atom, int], right: dict[Atom, int]) -> dict[Atom, int]:
    return left | {atom: left.get(atom, 0) + count for atom, count in right.items()}


def bound_variables(goal: Goal) -> tuple[int, ...]:
    match goal:
        case Copies():
            return ()
        case Forall():
            return goal.variables + bound_variables(goal.body)
        case _:
            return tuple(variable for part in goal.parts for variable in bound_variables(part))


def written_atoms(goal: Goal | One) -> Iterator[Copies]:
    """The atoms of a body, left to right."""
    if isinstance(goal, Copies):
        yield goal
    elif isinstance(goal, Forall):
        yield from written_atoms(goal.body)
    elif not isinstance(goal, One):
        for part in goal.parts:
            yield from written_atoms(part)
