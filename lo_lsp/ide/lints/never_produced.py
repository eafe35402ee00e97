"""A predicate that a head, a `no` or an `each` looks for, and that nothing produces."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from lo_lsp.ide.lints.condition_as_atom import as_condition
from lo_lsp.ide.lints.near_miss import NearMisses
from lo_lsp.ide.lints.predicates import places
from lo_lsp.semantics.advice.unproduced import produced_by
from lo_lsp.semantics.logic.formulas import (
    Clause,
    Predicate,
    is_persistent,
    predicate_of,
    written_name,
)
from lo_lsp.semantics.logic.rules import written_atoms
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.errors.wording import code_text
from lo_lsp.syntax.names import name_text
from lo_lsp.syntax.occurrences import Part
from lo_lsp.syntax.printer import predicate_name_text, predicate_text
from lo_lsp.syntax.source import Diagnostic, Fix, Severity
from lo_lsp.syntax.spec import Spec
from lo_lsp.syntax.statement import Statement
from lo_lsp.syntax.token_edits import renamed

_Users = dict[Predicate, list[Statement]]

_MOST_CONDITIONS = 20
_CONSEQUENCES = {
    Part.HEAD: "this clause never applies",
    Part.ABSENCE: "this `no` always holds",
    Part.EACH_LEFT: "this `each` never rewrites anything",
}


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
    if missing := [predicate for predicate in consumers if predicate not in producers]:
        explainer = _Explainer(document, consumers, producers)
        for predicate in missing:
            yield from explainer.explain(predicate)


def _predicates(statement: Statement) -> tuple[tuple[Predicate, ...], tuple[Predicate, ...]]:
    assert statement.meaning is not None
    formula = statement.meaning.formula
    if not isinstance(formula, Clause):
        return (), tuple({predicate_of(copies.atom) for copies in written_atoms(formula.goal)})
    sought = [part[0] for part in (*formula.head, *formula.absences, *formula.broadcasts)]
    return tuple(dict.fromkeys(map(predicate_of, sought))), tuple(produced_by(formula))


class _Explainer:
    def __init__(self, document: Document, consumers: _Users, producers: _Users) -> None:
        self._document = document
        self._consumers = consumers
        self._producers = producers
        self._arity_of = dict(reversed(producers.keys()))
        self._near = NearMisses(self._arity_of)
        self._blamed: set[Predicate] = set()
        self._tries_left = _MOST_CONDITIONS

    def explain(self, predicate: Predicate) -> list[Diagnostic]:
        """On each clause that meant a condition, or else on the first that has the predicate."""
        users = self._consumers[predicate]
        tried = users[: self._tries_left]
        self._tries_left -= len(tried)
        advice = " It is an atom like any other. A condition goes after `when`."
        conditions = [
            _warning(statement, predicate, advice, [fix])
            for statement in tried
            if (fix := as_condition(self._document, statement, predicate, self._producers))
        ]
        return conditions or [_warning(users[0], predicate, *self._misspelling(predicate))]

    def _misspelling(self, predicate: Predicate) -> tuple[str, list[Fix]]:
        name, arity = predicate
        if name in self._arity_of:
            other = code_text(predicate_text((name, self._arity_of[name])))
            return f" Did you mean {other}? The number of arguments differs.", []
        near = [
            (other, arity)
            for other in self._near.of(name)
            if (other, arity) in self._producers
            if is_persistent((other,)) == is_persistent((name,))
        ]
        if not near:
            return "", []
        meant = min(near, key=lambda other: other in self._consumers)
        fixes = [_respell(self._consumers, predicate, meant[0])]
        # If nothing consumes the other name, the slip may as well be there.
        if self._producers[meant] and not (meant in self._consumers or meant in self._blamed):
            self._blamed.add(meant)
            fixes.append(_respell(self._producers, meant, name))
        return f" Did you mean {code_text(predicate_name_text(meant[0]))}?", fixes


def _warning(
    statement: Statement, predicate: Predicate, advice: str, fixes: list[Fix]
) -> Diagnostic:
    uses = places(statement)[predicate]
    place = next(each for each in uses if not each.is_produced)
    what = code_text(predicate_text(predicate))
    if any(each.is_produced for each in uses):
        what = f"a first {what}"
    message = f"Nothing produces {what}, so {_CONSEQUENCES[place.part]}.{advice}"
    span = statement.tokens[place.token].span
    return Diagnostic("never-produced", Severity.WARNING, span, message, fixes=tuple(fixes))


def _respell(users: _Users, predicate: Predicate, name: str) -> Fix:
    word = name_text(written_name(name))
    edits = [
        edit
        for statement in users[predicate]
        for edit in renamed(statement, [each.token for each in places(statement)[predicate]], word)
    ]
    old, new = (code_text(predicate_name_text(each)) for each in (predicate[0], name))
    return Fix(f"Change {old} to {new}", tuple(edits))
