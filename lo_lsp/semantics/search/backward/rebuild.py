"""From a fact that holds at the start, the proof that its parents record."""

from __future__ import annotations

from collections.abc import Iterator

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.fixpoint.subsumption import Fact
from lo_lsp.semantics.logic.formulas import Multiset, Term
from lo_lsp.semantics.logic.step import Move, ground, rewrite
from lo_lsp.semantics.logic.terms import check_growth, replace, resolve, variables_of
from lo_lsp.semantics.search.backward.spaces import Node
from lo_lsp.semantics.search.runs.moves import check_length


def rebuild(root: Node, start: Multiset, names: Iterator[int], meter: Meter) -> list[Move]:
    moves: list[Move] = []
    pending = [(root, start)]
    while pending:
        meter.tick(5)
        node, state = pending.pop()
        rule = node.rule
        values = _values(node, state, names, meter) if rule.variable_count else ()
        moves.append(Move(rule, values))
        check_length(moves)
        head = ground(rule.head, values)
        for parent, branch in reversed(list(zip(node.parents, rule.branches, strict=True))):
            pending.append((parent, rewrite(state, head, ground(branch, values))))
    return moves


def _values(node: Node, state: Multiset, names: Iterator[int], meter: Meter) -> tuple[Term, ...]:
    """What the fact's instance in the state fixes. Any other variable gets a name of its own."""
    matched = next(node.fact.instances_in(Fact(state), meter))
    known = {old: replace(new, matched) for old, new in node.found.renaming.items()}
    values = []
    for variable in range(node.rule.variable_count):
        term = variable if variable in node.rule.fresh else resolve(variable, node.found.unifier)
        known |= {other: next(names) for other in variables_of([term]) if other not in known}
        check_growth(term, known)
        values.append(replace(term, known))
    return tuple(values)
