"""Proofs in JSON."""

from __future__ import annotations

from lo_lsp.formats.certificate.atoms import Json, read_term
from lo_lsp.formats.json_tree import Node
from lo_lsp.semantics.evidence import Proof, Step
from lo_lsp.semantics.logic.formulas import Term


def proof_json(proof: Proof) -> Json:
    def choices(step: Step | Proof) -> Json:
        values: Json = {"values": step.values} if step.values else {}
        return values if step.branch is None else {**values, "branch": step.branch}

    return {**choices(proof), "steps": [{"clause": s.clause, **choices(s)} for s in proof.steps]}


def read_proof(node: Node) -> Proof:
    node.allow("steps", "values", "branch")
    return Proof(node["steps"].each(_step), *_choices(node))


def _step(node: Node) -> Step:
    node.allow("clause", "values", "branch")
    return Step(node["clause"].index(), *_choices(node))


def _choices(node: Node) -> tuple[tuple[Term, ...], int | None]:
    values = node.optional("values", lambda terms: terms.each(read_term))
    return values or (), node.optional("branch", Node.index)
