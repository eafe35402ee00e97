"""The searches that only `one` needs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence import Bound, Refutation, StateEquation
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.search.backward.guide import Guide
from lo_lsp.semantics.search.backward.search import BackwardSearch
from lo_lsp.semantics.search.backward.spaces import NetSpace, Node
from lo_lsp.semantics.search.linear.congruence import congruence_against
from lo_lsp.semantics.search.linear.counting import Counting, unmirrored
from lo_lsp.semantics.search.linear.places import PatternPlaces
from lo_lsp.semantics.search.runs.moves import Move, values_for
from lo_lsp.semantics.search.system import System
from lo_lsp.semantics.search.tasks import Task


def refute_by_state_equation(
    number: int, system: System, targets: Sequence[Rule], meter: Meter
) -> Task[tuple[Refutation, ...] | None]:
    """No firing counts add up to a target: in the non-negative rationals, or in the integers."""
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


def search_net_forward(
    system: System, target: Rule, names: Iterator[int], meter: Meter
) -> Task[list[Move] | None]:
    """The guided backward search, on the net with its arcs turned. It meets only real states."""
    rules = [replace(r, head=r.branches[0], branches=(r.head,), whole=r) for r in system.rules]
    turned = System(target.head, rules)
    search = BackwardSearch(NetSpace(turned, True, meter), Guide(turned, True, meter), meter)
    node = yield from search.run([replace(target, head=system.start)])
    if not isinstance(node, Node):
        return None
    run = [target]
    while node.parents:
        run.append(node.rule.whole or node.rule)
        (node,) = node.parents
    return [Move(rule, values_for(rule, lambda _: None, names)) for rule in reversed(run)]
