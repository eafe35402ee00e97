"""Runs that need few names, found in the net that the system unfolds to."""

from __future__ import annotations

from lo_lsp.semantics.logic.multisets import names_in
from lo_lsp.semantics.logic.terms import has_function
from lo_lsp.semantics.search.features import Feature
from lo_lsp.semantics.search.question import Answer, Question
from lo_lsp.semantics.search.race import decide
from lo_lsp.semantics.search.system import System
from lo_lsp.semantics.search.tasks import Task
from lo_lsp.semantics.search.unfolding.grounding import Grounding

NAME_SUPPLIES = (1, 2, 3, 5)


def search(question: Question) -> Task[Answer | None]:
    question, names, meter = question.scarce, question.names, question.meter
    system, targets = question.system, question.targets
    has_names = names_in(system.start) or Feature.NAMES in system.features
    if system.is_net or not has_names or any(map(has_function, system.atoms_with(targets))):
        return None
    for supply in NAME_SUPPLIES:
        net = Grounding(system, targets, supply, names, meter)
        if not (yield from net.build()):
            break
        unfolded = System(net.start, [rule for rule in net.rules if rule.branches])
        ends = [rule for rule in net.rules if not rule.branches]
        answer = yield from decide(Question(0, unfolded, ends, names, meter, shortest=False))
        if isinstance(answer, list):
            return question.completed(net.lifted(answer))
    return None
