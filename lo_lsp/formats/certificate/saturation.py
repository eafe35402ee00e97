"""A saturated set of Horn clauses in JSON."""

from __future__ import annotations

from lo_lsp.formats.certificate.atoms import Json, read_atom, read_part_of_clause, read_predicate
from lo_lsp.formats.json_tree import Node
from lo_lsp.semantics.evidence.saturation import HornClause, Saturation


def saturation_json(saturation: Saturation) -> Json:
    clauses = [clause._asdict() for clause in saturation.clauses]
    choices = {"tracked": saturation.tracked, "tuples": saturation.tuples}
    return {**choices, "omitted": saturation.omitted, "clauses": clauses}


def read_saturation(node: Node, start: int, targets: tuple[int, ...]) -> Saturation:
    node.allow("kind", "start", "targets", "tracked", "tuples", "omitted", "clauses")
    tracked, tuples = node["tracked"].each(read_predicate), node["tuples"].each(read_atom)
    clauses = node["clauses"].each(_clause)
    omitted = node["omitted"].each(lambda pair: read_part_of_clause(pair, "variable"))
    return Saturation(start, targets, clauses, tracked, tuples, omitted)


def _clause(node: Node) -> HornClause:
    node.allow(*HornClause._fields)
    return HornClause(
        read_atom(node["conclusion"]),
        node["hypotheses"].each(read_atom),
        node["conditions"].each(read_atom),
        node.optional("selected", Node.index),
    )
