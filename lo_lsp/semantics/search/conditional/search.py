"""The rows of the race that run the loop, and how each puts its question."""

from __future__ import annotations

from dataclasses import replace
from itertools import islice, product

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence import ConditionalClosure
from lo_lsp.semantics.logic.rules import Rule, split
from lo_lsp.semantics.search.conditional.domains import Domains
from lo_lsp.semantics.search.conditional.ledger import Duty
from lo_lsp.semantics.search.conditional.loop import ConditionalSearch
from lo_lsp.semantics.search.conditional.sorts import Sorts
from lo_lsp.semantics.search.conditional.targets import endings
from lo_lsp.semantics.search.conditional.widenings import links
from lo_lsp.semantics.search.question import Answer, Question
from lo_lsp.semantics.search.system import System
from lo_lsp.semantics.search.tasks import Entrant, Task, race

MOST_WAYS_TO_FOLLOW = 16


def search(question: Question) -> Task[Answer | None]:
    if not question.system.branching:
        return _decide(question, bold=True)
    forks = [split(rule) for rule in question.system.rules if len(rule.branches) > 1]
    ways = islice(product(*forks), MOST_WAYS_TO_FOLLOW)
    return race(
        [Entrant(_following(question, {r.clause: r for r in way})) for way in ways], question.meter
    )


def with_order(question: Question) -> Task[Answer | None]:
    """For a plain spec with numerals or chains of names, which guesses can put in order."""
    return (
        (yield from search(question))
        if question.system.derived(_has_order, question.meter)
        else None
    )


def without_order(question: Question) -> Task[Answer | None]:
    return (
        None
        if question.system.derived(_has_order, question.meter)
        else (yield from search(question))
    )


def _has_order(system: System, meter: Meter) -> bool:
    chains = links(system.rules, Sorts(system.start, system.rules))
    return any(chains) or system.derived(Domains, meter).numerals is not None


def timid(question: Question) -> Task[Answer | None]:
    return _decide(question, bold=False)


def _following(question: Question, chosen: dict[int, Rule]) -> Task[Answer | None]:
    """With `&`: if one choice of a branch for each rule leads to no target, there is no proof."""
    whole = question.system
    system = System(whole.start, [chosen.get(rule.clause, rule) for rule in whole.all_rules])
    answer = yield from _decide(replace(question, system=system), bold=True)
    if not isinstance(answer, tuple):
        return None
    followed = tuple((clause, rule.branch or 0) for clause, rule in chosen.items())
    (closure,) = answer
    assert isinstance(closure, ConditionalClosure)
    return (replace(closure, followed=followed),)


def _decide(question: Question, bold: bool) -> Task[Answer | None]:
    """The premises of a target can be had where the target cannot, and then it is asked itself."""
    system, targets = question.system, question.live
    ways = [[(end, t) for t in targets for end in endings(t, system, by)] for by in (True, False)]
    for roots in ways if ways[0] != ways[1] else ways[1:]:
        duties = [Duty(*root) for root in roots]
        if (answer := (yield from ConditionalSearch(question, duties, bold).run())) is not None:
            return answer
    return None
