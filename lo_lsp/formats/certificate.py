"""Evidence as versioned JSON. The format is described in `docs/certificates.md`."""

from __future__ import annotations

from collections.abc import Sequence

from lo_lsp.formats.json_tree import Node, read_json, write_json
from lo_lsp.semantics.evidence import (
    Bound,
    Claim,
    Closure,
    Exhaustion,
    Proof,
    Refutation,
    StateEquation,
    Step,
    Weights,
)
from lo_lsp.semantics.logic.formulas import Atom, Multiset, Predicate, Term

FORMAT = "lo-lsp certificate"
VERSION = 1
MAX_TERM_DEPTH = 256


def dump_certificate(claims: Sequence[Claim]) -> str:
    # One refutation may serve thousands of claims, so it is written once, and hashed once.
    numbers: dict[Refutation, int] = {}
    by_identity: dict[int, int] = {}

    def number(refutation: Refutation) -> int:
        if id(refutation) not in by_identity:
            by_identity[id(refutation)] = numbers.setdefault(refutation, len(numbers))
        return by_identity[id(refutation)]

    def claim_json(claim: Claim) -> dict[str, object]:
        subject = {"query": claim.query, "target": claim.target}
        if isinstance(claim.evidence, Proof):
            return {**subject, "proof": _proof_json(claim.evidence)}
        return {**subject, "refutations": tuple(map(number, claim.evidence))}

    document = {"format": FORMAT, "version": VERSION, "claims": list(map(claim_json, claims))}
    return write_json({**document, "refutations": list(map(_refutation_json, numbers))})


def _proof_json(proof: Proof) -> dict[str, object]:
    def choices(step: Step | Proof) -> dict[str, object]:
        values: dict[str, object] = {"values": step.values} if step.values else {}
        return values if step.branch is None else {**values, "branch": step.branch}

    return {**choices(proof), "steps": [{"clause": s.clause, **choices(s)} for s in proof.steps]}


def _refutation_json(refutation: Refutation) -> dict[str, object]:
    scope = {"start": refutation.start, "targets": refutation.targets}
    match refutation:
        case Closure(facts=facts, bounds=bounds, absent=absent):
            limits = [{"weights": _counted_json(b.weights), "limit": b.limit} for b in bounds]
            rest = {"facts": list(map(_counted_json, facts)), "bounds": limits, "absent": absent}
            return {"kind": "closure", **scope, **rest}
        case Exhaustion(states=states, plentiful=plentiful):
            listed = list(map(_counted_json, states))
            return {"kind": "exhaustion", **scope, "states": listed, "plentiful": plentiful}
        case StateEquation(weights=weights, modulus=modulus):
            counted = _counted_json(weights)
            return {"kind": "state-equation", **scope, "weights": counted, "modulus": modulus}
    raise NotImplementedError


def _counted_json(atoms: Multiset | Weights) -> tuple[Atom, ...]:
    return tuple([(number, *atom) for atom, number in atoms])


def load_certificate(text: str) -> tuple[Claim, ...]:
    """Check the form alone, or raise `FormatError`. Whether the evidence holds is the kernel's."""
    root = read_json(text)
    if not isinstance(root.value, dict) or root.value.get("format") != FORMAT:
        raise root.error("this is not a certificate. Save one with `lo-lsp check --certificate`")
    if (version := root["version"].integer()) != VERSION:
        message = f"this lo-lsp reads version {VERSION}, not {version}. Save the certificate again"
        raise root["version"].error(message, "certificate-version")
    root.allow("format", "version", "claims", "refutations")
    refutations = root["refutations"].each(_refutation)
    return root["claims"].each(lambda claim: _claim(claim, refutations))


def _claim(node: Node, refutations: Sequence[Refutation]) -> Claim:
    def refutation(number: Node) -> Refutation:
        if number.index() >= len(refutations):
            raise number.error("there is no such refutation")
        return refutations[number.index()]

    query, target = node["query"].index(), node.optional("target", Node.index)
    proof = node.optional("proof", _proof)
    node.allow("query", "target", "proof" if proof else "refutations")
    return Claim(query, target, proof or node["refutations"].each(refutation))


def _proof(node: Node) -> Proof:
    node.allow("steps", "values", "branch")
    return Proof(node["steps"].each(_step), *_choices(node))


def _step(node: Node) -> Step:
    node.allow("clause", "values", "branch")
    return Step(node["clause"].index(), *_choices(node))


def _choices(node: Node) -> tuple[tuple[Term, ...], int | None]:
    values = node.optional("values", lambda terms: terms.each(_term))
    return values or (), node.optional("branch", Node.index)


def _refutation(node: Node) -> Refutation:
    common = ("kind", "start", "targets")
    scope = node["start"].index(), node["targets"].each(Node.index)
    match node["kind"].value:
        case "closure":
            node.allow(*common, "facts", "bounds", "absent")
            facts, bounds = node["facts"].each(_multiset), node["bounds"].each(_bound)
            return Closure(*scope, facts, bounds, node["absent"].each(_predicate))
        case "exhaustion":
            node.allow(*common, "states", "plentiful")
            states = node["states"].each(_multiset)
            return Exhaustion(*scope, states, node["plentiful"].each(_predicate))
        case "state-equation":
            node.allow(*common, "weights", "modulus")
            weights = node["weights"].each(_counted)
            return StateEquation(*scope, weights, node.optional("modulus", Node.integer))
    raise node["kind"].error("expected `closure`, `exhaustion` or `state-equation`")


def _bound(node: Node) -> Bound:
    node.allow("weights", "limit")
    return Bound(node["weights"].each(_counted), node["limit"].integer())


def _multiset(node: Node) -> Multiset:
    atoms = node.each(_counted)
    if len(dict(atoms)) < len(atoms) or any(count < 1 for _, count in atoms):
        raise node.error("expected each atom once, with a count of 1 or more")
    return atoms


def _counted(node: Node) -> tuple[Atom, int]:
    match node.value:
        case [int() as number, str() as name] if type(number) is int:  # All that a net has.
            return (name,), number
        case [_, str(), *_]:
            number_node, *atom = node.items()
            return tuple(map(_term, atom)), number_node.integer()
    raise node.error('expected a number and an atom, such as `[2, "use", 0]`')


def _predicate(node: Node) -> Predicate:
    match node.value:
        case [str() as name, _]:
            return name, node.items()[1].index()
    raise node.error('expected a name and an arity, such as `["use", 1]`')


def _term(node: Node, depth: int = 0) -> Term:
    if depth > MAX_TERM_DEPTH:
        raise node.error(f"terms are nested deeper than the limit of {MAX_TERM_DEPTH}")
    match node.value:
        case str() as constant:
            return constant
        case int():
            return node.integer()
        case [str(), _, *_]:
            return tuple([_term(part, depth + 1) for part in node.items()])
    raise node.error('expected a term, such as `0`, `"a"` or `["f", "a"]`')
