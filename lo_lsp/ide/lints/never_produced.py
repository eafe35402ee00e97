"""A predicate that heads consume and that no body or goal produces."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from lo_lsp.ide.lints.near_miss import NearMisses
from lo_lsp.semantics.logic.formulas import Clause, Predicate, predicate_of
from lo_lsp.semantics.logic.rules import written_atoms
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.errors.wording import code_text
from lo_lsp.syntax.names import name_text
from lo_lsp.syntax.occurrences import Role, occurrences_of
from lo_lsp.syntax.printer import predicate_text
from lo_lsp.syntax.source import Diagnostic, Fix, Severity
from lo_lsp.syntax.spec import Spec
from lo_lsp.syntax.statement import Statement
from lo_lsp.syntax.token_edits import renamed

_Users = dict[Predicate, list[Statement]]


def never_produced(document: Document, spec: Spec) -> Iterator[Diagnostic]:
    if not spec.queries:
        return
    consumers: _Users = defaultdict(list)
    producers: _Users = defaultdict(list)
    if spec.queries[0].implicit:
        producers["init", 0] = []
    for statement in document.statements:
        consumed, produced = statement.remembered(_predicates)
        for predicate in consumed:
            consumers[predicate].append(statement)
        for predicate in produced:
            producers[predicate].append(statement)
    missing = [predicate for predicate in consumers if predicate not in producers]
    if missing:
        yield from map(_Explainer(consumers, producers).explain, missing)


def _predicates(statement: Statement) -> tuple[tuple[Predicate, ...], tuple[Predicate, ...]]:
    assert statement.meaning is not None
    formula = statement.meaning.formula
    head, body = (formula.head, formula.body) if isinstance(formula, Clause) else ((), formula.goal)
    consumed = dict.fromkeys([predicate_of(atom) for atom, _ in head])
    produced = dict.fromkeys([predicate_of(copies.atom) for copies in written_atoms(body)])
    for each in formula.broadcasts if isinstance(formula, Clause) else ():
        produced |= dict.fromkeys([predicate_of(atom) for atom, _ in each.body])
    return tuple(consumed), tuple(produced)


def _places(statement: Statement) -> dict[Predicate, list[int]]:
    places = defaultdict(list)
    for each in occurrences_of(statement):
        if each.role is Role.PREDICATE:
            places[each.name, each.arity].append(each.token)
    return places


class _Explainer:
    def __init__(self, consumers: _Users, producers: _Users) -> None:
        self._consumers = consumers
        self._producers = producers
        self._arity_of = dict(reversed(producers.keys()))
        self._near = NearMisses(self._arity_of)
        self._blamed: set[Predicate] = set()

    def explain(self, predicate: Predicate) -> Diagnostic:
        name, arity = predicate
        first = self._consumers[predicate][0]
        span = first.tokens[first.remembered(_places)[predicate][0]].span
        message = (
            f"Nothing produces {code_text(predicate_text(predicate))}, "
            "so this clause never applies."
        )
        near = [
            (other, arity) for other in self._near.of(name) if (other, arity) in self._producers
        ]
        fixes = []
        if name in self._arity_of:
            other = code_text(predicate_text((name, self._arity_of[name])))
            message += f" Did you mean {other}? The number of arguments differs."
        elif near:
            meant = min(near, key=lambda other: other in self._consumers)
            message += f" Did you mean {code_text(name_text(meant[0]))}?"
            fixes.append(_respell(self._consumers, predicate, meant[0]))
            # If nothing consumes the other name, the slip may as well be there.
            if self._producers[meant] and not (meant in self._consumers or meant in self._blamed):
                self._blamed.add(meant)
                fixes.append(_respell(self._producers, meant, name))
        return Diagnostic("never-produced", Severity.WARNING, span, message, fixes=tuple(fixes))


def _respell(users: _Users, predicate: Predicate, name: str) -> Fix:
    edits = [
        edit
        for statement in users[predicate]
        for edit in renamed(statement, statement.remembered(_places)[predicate], name_text(name))
    ]
    old, new = code_text(name_text(predicate[0])), code_text(name_text(name))
    return Fix(f"Change {old} to {new}", tuple(edits))
