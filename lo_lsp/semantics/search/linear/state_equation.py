"""For `one`: refutation by the state equation."""

from __future__ import annotations

from lo_lsp.semantics.evidence import Bound, Refutation, StateEquation
from lo_lsp.semantics.search.linear.congruence import congruence_against
from lo_lsp.semantics.search.linear.counting import Counting, unmirrored
from lo_lsp.semantics.search.linear.places import PatternPlaces
from lo_lsp.semantics.search.question import Question
from lo_lsp.semantics.search.tasks import Task


def search(question: Question) -> Task[tuple[Refutation, ...] | None]:
    """No firing counts add up to a target: in the non-negative rationals, or in the integers."""
    number, system, targets = question.number, question.system, question.targets
    meter = question.meter
    if not all(target.exact for target in targets):
        return None
    places = PatternPlaces(system.start, [*system.all_rules, *targets])
    counting = Counting(system.start, system.all_rules, places, True, meter)
    equations = []
    for target in targets:
        answer = counting.solve(target.head)
        if isinstance(answer, Bound):
            weights = tuple(unmirrored(*item) for item in answer.weights)
            equations.append(StateEquation(number, (target.clause,), weights))
            continue
        least, most = counting.demand(target.head)
        counted = dict.fromkeys(p for part in (*counting.effects, counting.start) for p in part)
        wanted = {
            place: least.get(place, 0) - counting.start.get(place, 0)
            for place in counted
            if least.get(place) == most.get(place) and place not in counting.inexact
        }
        if (found := (yield from congruence_against(counting.effects, wanted, meter))) is None:
            return None
        equations.append(StateEquation(number, (target.clause,), tuple(found[0].items()), found[1]))
    return tuple(equations)
