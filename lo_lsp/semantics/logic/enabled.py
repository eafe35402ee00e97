"""The moves that a ground state allows."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise

from lo_lsp.semantics.logic.formulas import Atom, Comparison, Multiset, Term, is_persistent
from lo_lsp.semantics.logic.order import all_true, rank, value_between
from lo_lsp.semantics.logic.rules import Rule, free_variables
from lo_lsp.semantics.logic.step import Move, obstacle
from lo_lsp.semantics.logic.terms import (
    Substitution,
    is_ground,
    match,
    resolve,
    unify,
    variables_of,
)

Choices = Callable[[int, Substitution], Iterable[Term]]
"""The values to try for a variable that nothing fixes, given those of the others so far."""


class Holdings:
    """A state, by predicate name."""

    def __init__(self, state: Multiset) -> None:
        self.state = state
        self.by_name: dict[Term, list[tuple[Atom, int]]] = {}
        for item in state:
            self.by_name.setdefault(item[0][0], []).append(item)

    def named(self, name: Term) -> Sequence[tuple[Atom, int]]:
        return self.by_name.get(name, ())


class Matcher:
    """One rule, ready to be tried on many states."""

    def __init__(
        self, rule: Rule, tick: Callable[[], None], wishes: Sequence[Comparison] = ()
    ) -> None:
        """`wishes` are further equations, which shape the values of the body's own variables."""
        self.rule = rule
        self._tick = tick
        self._equal: Substitution | None = {}
        for left, relation, right in (*rule.comparisons, *wishes):
            if relation == "=" and self._equal is not None:
                self._equal = unify(left, right, self._equal)

    def moves(self, held: Holdings, choices: Choices, names: Iterator[int]) -> Iterator[Move]:
        rule = self.rule
        for matched in self.heads(held):
            for known in self._completed(matched, choices):
                # In the order written, and after the chosen values, so that they are the youngest.
                unused = [v for v in range(rule.variable_count) if v not in known]
                late = [*(v for v in unused if v not in rule.fresh), *rule.fresh]
                values = known | dict(zip(late, names, strict=False))
                move = Move(rule, tuple([values[v] for v in range(rule.variable_count)]))
                if not (rule.has_conditions or rule.exact) or obstacle(move, held.state) is None:
                    yield move

    def heads(self, held: Holdings) -> Iterator[Substitution]:
        """Each way in which the state holds the head, less some that a comparison forbids."""
        plan = self._plan
        pending: list[tuple[int, Substitution, tuple[tuple[Atom, int], ...]]] = [(0, {}, ())]
        while pending:
            done, values, taken = pending.pop()
            if done == len(plan):
                yield values
                continue
            self._tick()
            pattern, wanted, tests = plan[done]
            for atom, copies in reversed(held.named(pattern[0])):
                found = match(pattern, atom, values)
                if found is None or (tests and not all_true(tests, found)):
                    continue
                if wanted + sum([n for other, n in taken if other is atom]) <= copies:
                    pending.append((done + 1, found, (*taken, (atom, wanted))))

    @cached_property
    def _plan(self) -> list[tuple[Atom, int, list[Comparison]]]:
        """The head's atoms, the copies that each takes, and the comparisons that it settles."""
        plan, known, waiting = [], set(), self.rule.comparisons
        for atom, count in self.rule.head:
            known.update(variables_of([atom]))
            ready = [c for c in waiting if known.issuperset(variables_of([c.left, c.right]))]
            waiting = tuple([comparison for comparison in waiting if comparison not in ready])
            plan.append((atom, 0 if is_persistent(atom) else count, ready))
        return plan

    @cached_property
    def free(self) -> list[int]:
        return free_variables(self.rule)

    def _completed(self, matched: Substitution, choices: Choices) -> Iterator[Substitution]:
        """With values for the body's own variables, which an `=` may fix."""
        if not self.free:
            yield matched
            return
        equal = self._equal
        for variable, value in matched.items():
            equal = None if equal is None else unify(variable, value, equal)
        pending = [] if equal is None else [equal]
        while pending:
            self._tick()
            equal = pending.pop()
            values = {variable: resolve(variable, equal) for variable in (*matched, *self.free)}
            if not (open_variables := variables_of(values.values())):
                yield values
                continue
            known = {v: value for v, value in (equal | values).items() if is_ground(value)}
            settled = (
                c for c in self.rule.comparisons if known.keys() >= set(variables_of(c[::2]))
            )
            if all_true(settled, known):
                variable = open_variables[0]
                pending += reversed([equal | {variable: each} for each in choices(variable, known)])


def with_gaps_filled(values: Iterable[Term], names: Iterator[int]) -> Sequence[Term]:
    """The values in order, with another before, between and after them where one is found."""
    known: list[Term] = sorted(set(values), key=rank)
    gaps = [value_between(low, high) for low, high in pairwise([None, *known]) if high is not None]
    return sorted([*known, *(value for value in gaps if value is not None), next(names)], key=rank)
