"""Each kind of refutation in JSON."""

from __future__ import annotations

from lo_lsp.formats.certificate.atoms import (
    Json,
    bound_json,
    counted_json,
    read_atom,
    read_bound,
    read_comparison,
    read_counted,
    read_multiset,
    read_name,
    read_part_of_clause,
    read_predicate,
)
from lo_lsp.formats.certificate.saturation import read_saturation, saturation_json
from lo_lsp.formats.json_tree import Node
from lo_lsp.semantics.evidence import (
    Closure,
    ConditionalClosure,
    Domain,
    Exhaustion,
    Numerals,
    Refutation,
    Situation,
    StateEquation,
    Unfolding,
)
from lo_lsp.semantics.evidence.saturation import Saturation
from lo_lsp.semantics.logic.formulas import Absence

KINDS = (
    "closure",
    "exhaustion",
    "state-equation",
    "conditional-closure",
    "unfolding",
    "saturation",
)
_SCOPE = ("kind", "start", "targets")


def refutation_json(refutation: Refutation) -> Json:
    kind, rest = _contents(refutation)
    return {"kind": kind, "start": refutation.start, "targets": refutation.targets, **rest}


def _contents(refutation: Refutation) -> tuple[str, Json]:
    match refutation:
        case Closure(facts=facts, bounds=bounds, absent=absent):
            listed, limits = list(map(counted_json, facts)), list(map(bound_json, bounds))
            return "closure", {"facts": listed, "bounds": limits, "absent": absent}
        case Exhaustion(states=states, plentiful=plentiful):
            return "exhaustion", {"states": list(map(counted_json, states)), "plentiful": plentiful}
        case StateEquation(weights=weights, modulus=modulus):
            return "state-equation", {"weights": counted_json(weights), "modulus": modulus}
        case ConditionalClosure():
            return "conditional-closure", {
                "facts": list(map(_situation_json, refutation.facts)),
                "bounds": list(map(bound_json, refutation.bounds)),
                "absent": refutation.absent,
                "domains": [domain._asdict() for domain in refutation.domains],
                "numerals": refutation.numerals and refutation.numerals._asdict(),
                "followed": refutation.followed,
            }
        case Unfolding(atoms=atoms, net=net):
            return "unfolding", {"atoms": list(atoms), "net": refutation_json(net)}
        case Saturation():
            return "saturation", saturation_json(refutation)


def _situation_json(fact: Situation) -> Json:
    absences = [{"atom": no.atom, "when": no.comparisons} for no in fact.absences]
    return {"atoms": counted_json(fact.atoms), "when": fact.comparisons, "no": absences}


def read_refutation(node: Node, kinds: tuple[str, ...] = KINDS) -> Refutation:
    scope = node["start"].index(), node["targets"].each(Node.index)
    match node["kind"].value if node["kind"].value in kinds else None:
        case "closure":
            node.allow(*_SCOPE, "facts", "bounds", "absent")
            facts, bounds = node["facts"].each(read_multiset), node["bounds"].each(read_bound)
            return Closure(*scope, facts, bounds, node["absent"].each(read_predicate))
        case "exhaustion":
            node.allow(*_SCOPE, "states", "plentiful")
            states = node["states"].each(read_multiset)
            return Exhaustion(*scope, states, node["plentiful"].each(read_predicate))
        case "state-equation":
            node.allow(*_SCOPE, "weights", "modulus")
            weights = node["weights"].each(read_counted)
            return StateEquation(*scope, weights, node.optional("modulus", Node.integer))
        case "conditional-closure":
            node.allow(*_SCOPE, "facts", "bounds", "absent", "domains", "numerals", "followed")
            return ConditionalClosure(
                *scope,
                node["facts"].each(_situation),
                node["bounds"].each(read_bound),
                node["absent"].each(read_predicate),
                node["domains"].each(_domain),
                node.optional("numerals", _numerals),
                node["followed"].each(lambda pair: read_part_of_clause(pair, "branch")),
            )
        case "unfolding":
            node.allow(*_SCOPE, "atoms", "net")
            net = read_refutation(node["net"], KINDS[:4])
            return Unfolding(*scope, node["atoms"].each(read_atom), net)
        case "saturation":
            return read_saturation(node, *scope)
    names = [f"`{kind}`" for kind in kinds]
    raise node["kind"].error(f"expected {', '.join(names[:-1])} or {names[-1]}")


def _situation(node: Node) -> Situation:
    node.allow("atoms", "when", "no")
    atoms = read_multiset(node["atoms"])
    return Situation(atoms, node["when"].each(read_comparison), node["no"].each(_absence))


def _absence(node: Node) -> Absence:
    node.allow("atom", "when")
    return Absence(read_atom(node["atom"]), node["when"].each(read_comparison))


def _domain(node: Node) -> Domain:
    node.allow("predicate", "argument", "constants")
    constants = node.optional("constants", lambda listed: listed.each(read_name))
    return Domain(read_predicate(node["predicate"]), node["argument"].index(), constants)


def _numerals(node: Node) -> Numerals:
    node.allow("zero", "successor")
    return Numerals(read_name(node["zero"]), read_name(node["successor"]))
