"""For `one`: the guided backward search on the net with its arcs turned. It meets real states."""

from __future__ import annotations

from dataclasses import replace

from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.logic.step import Move
from lo_lsp.semantics.search.backward.guide import Guide
from lo_lsp.semantics.search.backward.search import BackwardSearch
from lo_lsp.semantics.search.backward.spaces import NetSpace, Node
from lo_lsp.semantics.search.question import Question
from lo_lsp.semantics.search.runs.moves import values_for
from lo_lsp.semantics.search.system import System
from lo_lsp.semantics.search.tasks import Entrant, Task, race


def search(question: Question) -> Task[list[Move] | None]:
    targets = [t for t in question.live if t.exact and question.system.is_net_with([t])]
    return race([Entrant(_run_to(target, question)) for target in targets], question.meter)


def _run_to(target: Rule, question: Question) -> Task[list[Move] | None]:
    system, meter = question.system, question.meter
    rules = [replace(r, head=r.branches[0], branches=(r.head,), whole=r) for r in system.rules]
    turned = System(target.head, rules)
    backward = BackwardSearch(NetSpace(turned, True, meter), Guide(turned, True, meter), meter)
    node = yield from backward.run([replace(target, head=system.start)])
    if not isinstance(node, Node):
        return None
    run = [target]
    while node.parents:
        run.append(node.rule.whole or node.rule)
        (node,) = node.parents
    return [Move(rule, values_for(rule, lambda _: None, question.names)) for rule in run[::-1]]
