"""For targets that fix a count, with `one` or `no`: refutation by the state equation."""

from __future__ import annotations

from functools import cache

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence import Bound, Refutation, StateEquation, Weights
from lo_lsp.semantics.logic.formulas import Atom, is_persistent
from lo_lsp.semantics.logic.rules import Rule, broadcast_rules
from lo_lsp.semantics.logic.terms import is_ground
from lo_lsp.semantics.search.linear.congruence import congruence_against
from lo_lsp.semantics.search.linear.counting import Counting, unmirrored
from lo_lsp.semantics.search.linear.places import PatternPlaces
from lo_lsp.semantics.search.question import Question
from lo_lsp.semantics.search.system import atoms_of
from lo_lsp.semantics.search.tasks import Task


def search(question: Question) -> Task[tuple[Refutation, ...] | None]:
    """`when` is ignored in a rule, and an `each` counts as a rule of its own."""
    system, targets, meter = question.system, question.targets, question.meter
    if not all(target.exact or target.absences for target in targets):
        return None
    if any(map(is_persistent, set(atoms_of([*system.all_rules, *targets])))):
        return None
    rules = [*system.all_rules]
    rules += [part for rule in system.all_rules for part in broadcast_rules(rule)]
    places = PatternPlaces(system.start, [*rules, *targets])
    counting = cache(lambda exact: Counting(system.start, rules, places, exact, meter))
    equations = []
    for target in targets:
        found = yield from _against(target, counting(target.exact or _pinned(target)), meter)
        if found is None:
            return None
        equations.append(StateEquation(question.number, (target.clause,), *found))
        yield
    return tuple(equations)


def _pinned(target: Rule) -> frozenset[Atom]:
    return frozenset(no.atom for no in target.absences if is_ground(no.atom) and not no.comparisons)


def _against(
    target: Rule, counting: Counting, meter: Meter
) -> Task[tuple[Weights, int | None] | None]:
    """No firing counts add up to the target: in the non-negative rationals, or in the integers."""
    answer = counting.solve(target.head)
    if isinstance(answer, Bound):
        return tuple(unmirrored(*item) for item in answer.weights), None
    least, most = counting.demand(target.head)
    counted = dict.fromkeys(p for part in (*counting.effects, counting.start) for p in part)
    wanted = {
        place: least.get(place, 0) - counting.start.get(place, 0)
        for place in counted
        if least.get(place) == most.get(place) and counting.is_pinned(place)
    }
    found = yield from congruence_against(counting.effects, wanted, meter)
    return found and (tuple(found[0].items()), found[1])
