"""`<` orders constants and function symbols by their names, so a new name can change a verdict."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator

from lo_lsp.semantics.logic.order import rank
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.kinds import Kind
from lo_lsp.syntax.occurrences import Identity, Occurrence, Role, occurrences_of

_ORDERS = "<>≤≥"


def overtaken(document: Document, identity: Identity, new_name: str) -> str | None:
    """A name that may be compared with this one, and that the new name would pass."""
    role, name, arity = identity
    if role not in (Role.CONSTANT, Role.FUNCTION) or not any(s in document.text for s in _ORDERS):
        return None
    old, new = (rank(_value(each, arity)) for each in (name, new_name))
    for values in _compared(document):
        for _, other, other_arity in sorted(values - {identity}) if identity in values else ():
            if (old < rank(_value(other, other_arity))) != (new < rank(_value(other, other_arity))):
                return other
    return None


def _value(name: str, arity: int) -> str | tuple[str, ...]:
    return (name, *[""] * arity) if arity else name


def _compared(document: Document) -> Iterator[set[Identity]]:
    """The sets of names that variables can carry to one another and to an ordering comparison."""
    neighbours: dict[Hashable, list[Hashable]] = defaultdict(list)
    values: dict[Hashable, set[Identity]] = defaultdict(set)
    orderings: list[Hashable] = []
    for statement in document.statements:
        relations = iter([each for each in statement.tokens if each.kind is Kind.RELATION])
        relation = None
        for each in occurrences_of(statement):
            if each.role in (Role.PREDICATE, Role.LABEL) or each.is_binder:
                continue
            if each.parent is None and statement.tokens[each.token - 1] != relation:
                relation = next(relations, None)
                orderings += [relation] if relation and relation.text[0] in _ORDERS else []
            place: Hashable = _argument(each) or relation
            if each.variable:
                neighbours[place].append(each.variable)
                neighbours[each.variable].append(place)
            else:
                values[place].add(each.identity)
    for ordering in orderings:
        places = [ordering]
        for place in places:
            places += neighbours.pop(place, [])
        yield {identity for place in places for identity in values.pop(place, ())}


def _argument(term: Occurrence) -> tuple[Identity, int] | None:
    """The argument of a predicate that holds the term, at any depth. None in a comparison."""
    while term.parent and term.parent.role is Role.FUNCTION:
        term = term.parent
    return (term.parent.identity, term.position) if term.parent else None
