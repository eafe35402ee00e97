"""Terms, atoms and conditions in JSON, for every kind of evidence."""

from __future__ import annotations

from lo_lsp.formats.json_tree import Node
from lo_lsp.semantics.evidence import Bound, Weights
from lo_lsp.semantics.logic.formulas import Atom, Comparison, Multiset, Predicate, Term

MAX_TERM_DEPTH = 256

Json = dict[str, object]


def counted_json(atoms: Multiset | Weights) -> tuple[Atom, ...]:
    return tuple([(number, *atom) for atom, number in atoms])


def bound_json(bound: Bound) -> Json:
    return {"weights": counted_json(bound.weights), "limit": bound.limit}


def read_bound(node: Node) -> Bound:
    node.allow("weights", "limit")
    return Bound(node["weights"].each(read_counted), node["limit"].integer())


def read_multiset(node: Node) -> Multiset:
    atoms = node.each(read_counted)
    if len(dict(atoms)) < len(atoms) or any(count < 1 for _, count in atoms):
        raise node.error("expected each atom once, with a count of 1 or more")
    return atoms


def read_counted(node: Node) -> tuple[Atom, int]:
    match node.value:
        case [int() as number, str() as name] if type(number) is int:  # All that a net has.
            return (name,), number
        case [_, str(), *_]:
            number_node, *atom = node.items()
            return tuple(map(read_term, atom)), number_node.integer()
    raise node.error('expected a number and an atom, such as `[2, "use", 0]`')


def read_predicate(node: Node) -> Predicate:
    match node.value:
        case [str() as name, _]:
            return name, node.items()[1].index()
    raise node.error('expected a name and an arity, such as `["use", 1]`')


def read_term(node: Node, depth: int = 0) -> Term:
    if depth > MAX_TERM_DEPTH:
        raise node.error(f"terms are nested deeper than the limit of {MAX_TERM_DEPTH}")
    match node.value:
        case str() as constant:
            return constant
        case int():
            return node.integer()
        case [str(), _, *_]:
            return tuple([read_term(part, depth + 1) for part in node.items()])
    raise node.error('expected a term, such as `0`, `"a"` or `["f", "a"]`')


def read_atom(node: Node) -> Atom:
    match node.value:
        case [str(), *_]:
            return node.each(read_term)
    raise node.error('expected an atom, such as `["use", 0]`')


def read_name(node: Node) -> str:
    if not isinstance(node.value, str):
        raise node.error("expected a string")
    return node.value


def read_part_of_clause(node: Node, part: str) -> tuple[int, int]:
    match node.each(Node.index):
        case clause, number:
            return clause, number
    raise node.error(f"expected a clause and a {part}, such as `[4, 1]`")


def read_comparison(node: Node) -> Comparison:
    match node.value:
        case [_, "=" | "!=" | "<" | "<=" as relation, _]:
            left, _, right = node.items()
            return Comparison(read_term(left), relation, read_term(right))
    raise node.error('expected a comparison, such as `[0, "<", 1]`')
