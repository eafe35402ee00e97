"""A saturated set of Horn clauses in JSON."""

from __future__ import annotations

from lo_lsp.formats.certificate.atoms import Json, read_atom, read_predicate
from lo_lsp.formats.json_tree import Node
from lo_lsp.semantics.evidence.saturation import HornClause, Saturation


def saturation_json(saturation: Saturation) -> Json:
    clauses = [clause._asdict() for clause in saturation.clauses]
    return {"tracked": saturation.tracked, "tuples": saturation.tuples, "clauses": clauses}


def read_saturation(node: Node, start: int, targets: tuple[int, ...]) -> Saturation:
    node.allow("kind", "start", "targets", "tracked", "tuples", "clauses")
    tracked, tuples = node["tracked"].each(read_predicate), node["tuples"].each(read_atom)
    return Saturation(start, targets, node["clauses"].each(_clause), tracked, tuples)


def _clause(node: Node) -> HornClause:
    node.allow(*HornClause._fields)
    return HornClause(
        read_atom(node["conclusion"]),
        node["hypotheses"].each(read_atom),
        node["conditions"].each(read_atom),
        node.optional("selected", Node.index),
    )
