"""What could be typed at the cursor."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from lo_lsp.ide.navigation.cursor import Cursor, cursor_at
from lo_lsp.ide.navigation.phrases import (
    ABSENCES,
    SYMBOLS,
    Phrase,
    continuations,
    operands,
    statements,
)
from lo_lsp.ide.navigation.vocabulary import Vocabulary, applied_text
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.kinds import OPERAND_ENDS, Kind
from lo_lsp.syntax.names import constant_text, name_text
from lo_lsp.syntax.occurrences import Identity, Part, Role, variables_of
from lo_lsp.syntax.printer import spelling_of
from lo_lsp.syntax.source import Span
from lo_lsp.syntax.tokens import Token

TRIGGER_CHARACTERS = ("\\", "(", ",", "?")
_BACKSLASH_WORD = re.compile(r"\\[a-z]*\Z")
_LONGEST_BACKSLASH_WORD = max(map(len, SYMBOLS))

_Kind = Literal["predicate", "function", "constant", "variable", "keyword", "snippet", "symbol"]


@dataclass(frozen=True, slots=True)
class Completion:
    label: str
    kind: _Kind
    span: Span
    """What it replaces: on one line, and holding the cursor."""
    text: str
    snippet: str | None = None
    """The same with tab stops, for editors that have them."""
    detail: str = ""


def completions(document: Document, offset: int) -> list[Completion]:
    """The likeliest first. The editor narrows them by what has been typed."""
    cursor = cursor_at(document, offset)
    if cursor is None:
        return []
    window = max(0, offset - _LONGEST_BACKSLASH_WORD)
    if command := _BACKSLASH_WORD.search(document.text, window, offset):
        span = Span(*command.span())
        return [Completion(key, "symbol", span, text, detail=text) for key, text in SYMBOLS.items()]
    previous = cursor.before[-1] if cursor.before else None
    if cursor.reader.in_binders or (previous and previous.kind is Kind.CARET):
        return []
    spelling, reader = spelling_of(document.text), cursor.reader
    if previous and previous.kind in OPERAND_ENDS:
        if reader.applied:
            return []
        is_unfinished = reader.part is Part.HEAD and cursor.before[0].kind is not Kind.REACHABLE
        if is_unfinished or not _on_new_line(document, cursor):
            return list(_phrases(cursor, continuations(spelling, cursor.before, reader)))
        previous = None
    prefix = document.text[cursor.word.start : offset]
    vocabulary = Vocabulary(document, offset, cursor.typed, prefix)
    has_arguments = document.text.startswith("(", cursor.word.end)
    if previous and (reader.applied or reader.part is Part.COMPARISON):
        may_be_no = previous.kind in (Kind.WHEN, Kind.COMMA) and reader.opener is Kind.WHEN
        absences = _phrases(cursor, ABSENCES if may_be_no and not reader.applied else [])
        return [*absences, *_variables(cursor), *_values(cursor, vocabulary, has_arguments)]
    found = [
        _applied(cursor, vocabulary, each, has_arguments)
        for each in _predicates(cursor, vocabulary, previous)
    ]
    if previous is None:
        return [*found, *_phrases(cursor, statements(spelling) + operands(spelling, Part.HEAD))]
    if previous.kind is Kind.WHY_NOT:
        return found
    is_body = previous.kind is Kind.ARROW
    return [*found, *_phrases(cursor, operands(spelling, reader.part, is_body))]


def _predicates(cursor: Cursor, vocabulary: Vocabulary, previous: Token | None) -> list[Identity]:
    named = vocabulary.named(Role.PREDICATE)
    if previous and previous.kind is Kind.REACHABLE:
        # With nothing after it yet, the keyword was read as a predicate.
        return [each for each in named if each[1:] != (previous.text, 0)]
    if previous and previous.kind is Kind.WHY_NOT:
        return [each for each in named if vocabulary.is_persistent(each)]
    if previous and cursor.reader.opener is Kind.EACH:
        return [each for each in named if not vocabulary.is_persistent(each)]
    return named


def _on_new_line(document: Document, cursor: Cursor) -> bool:
    gap = document.text[cursor.before[-1].end : cursor.word.start]
    return gap.endswith(("\n", "\r"))


def _phrases(cursor: Cursor, phrases: list[Phrase]) -> Iterator[Completion]:
    for label, detail, snippet in phrases:
        if snippet is None:
            yield Completion(label, "keyword", cursor.word, label, detail=detail)
        else:
            plain = re.sub(r"\$\{\d+:([^}]*)\}|\$0", r"\1", snippet)
            yield Completion(label, "snippet", cursor.word, plain, snippet, detail)


def _variables(cursor: Cursor) -> Iterator[Completion]:
    """Those in scope, the innermost first."""
    assert cursor.statement is not None
    typed = cursor.typed
    free = [
        each
        for each in variables_of(cursor.statement)
        if each.binder is None and each.name != "_" and not each.is_local
        if not (typed and each.uses == [typed.token])
    ]
    scopes = cursor.reader.scopes
    offered: set[str] = set()
    for variable in [*(scopes.local or {}).values(), *reversed(scopes.bound.values()), *free]:
        if variable.name not in offered:
            offered.add(variable.name)
            detail = "fresh name" if variable.is_fresh else "variable"
            yield Completion(variable.name, "variable", cursor.word, variable.name, detail=detail)


def _values(cursor: Cursor, vocabulary: Vocabulary, has_arguments: bool) -> Iterator[Completion]:
    """Constants and function symbols, first those seen as this argument."""
    applied = cursor.reader.applied
    seen_here = vocabulary.values_at(applied.name, applied.arity - 1) if applied else set()
    named = vocabulary.named(Role.CONSTANT, Role.FUNCTION)
    for identity in sorted(named, key=lambda each: each not in seen_here):
        if identity[0] is Role.FUNCTION:
            yield _applied(cursor, vocabulary, identity, has_arguments)
        else:
            text = constant_text(identity[1])
            detail = "used as this argument" if identity in seen_here else "constant"
            yield Completion(text, "constant", cursor.word, text, detail=detail)


def _applied(
    cursor: Cursor, vocabulary: Vocabulary, identity: Identity, has_arguments: bool
) -> Completion:
    role, name, arity = identity
    kind: _Kind = "predicate" if role is Role.PREDICATE else "function"
    parameters = vocabulary.parameters(identity)
    label, word = name_text(name), vocabulary.word(identity)
    detail = applied_text(word, parameters)
    if cursor.before and cursor.before[-1].kind is Kind.WHY_NOT:
        word = label
    if has_arguments or not arity:
        return Completion(label, kind, cursor.word, word, detail=detail)
    stops = [f"${{{number}:{_escaped(each)}}}" for number, each in enumerate(parameters, 1)]
    text, snippet = applied_text(word, parameters), applied_text(_escaped(word), stops)
    return Completion(label, kind, cursor.word, text, snippet, detail)


def _escaped(text: str) -> str:
    return re.sub(r"[$}\\]", r"\\\g<0>", text)
