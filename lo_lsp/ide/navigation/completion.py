"""What could be typed at the cursor."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from lo_lsp.ide.navigation.cursor import Cursor, cursor_at
from lo_lsp.ide.navigation.phrases import SYMBOLS, Phrase, connectives, operands, statements
from lo_lsp.ide.navigation.vocabulary import Vocabulary, applied_text
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.kinds import OPERAND_ENDS, Kind
from lo_lsp.syntax.names import constant_text, name_text
from lo_lsp.syntax.occurrences import Identity, Role, variables_of
from lo_lsp.syntax.printer import spelling_of
from lo_lsp.syntax.source import Span

TRIGGER_CHARACTERS = ("\\", "(", ",")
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
    spelling = spelling_of(document.text)
    if previous and previous.kind in OPERAND_ENDS:
        if cursor.reader.applied:
            return []
        if cursor.reader.in_head or not _on_new_line(document, cursor):
            return list(_phrases(cursor, connectives(spelling, cursor.reader.in_head)))
        previous = None
    vocabulary = Vocabulary(document, cursor.typed)
    has_arguments = document.text.startswith("(", cursor.word.end)
    if cursor.reader.applied:
        return [*_variables(cursor), *_values(cursor, vocabulary, has_arguments)]
    named = vocabulary.named(Role.PREDICATE)
    predicates = [_applied(cursor, vocabulary, each, has_arguments) for each in named]
    if previous is None:
        return [*predicates, *_phrases(cursor, statements(spelling) + operands(spelling, True))]
    is_body = previous.kind is Kind.ARROW
    return [*predicates, *_phrases(cursor, operands(spelling, cursor.reader.in_head, is_body))]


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
        if each.binder is None and each.name != "_" and not (typed and each.uses == [typed.token])
    ]
    offered: set[str] = set()
    for variable in [*reversed(cursor.reader.bound), *free]:
        if variable.name not in offered:
            offered.add(variable.name)
            detail = "fresh name" if variable.is_fresh else "variable"
            yield Completion(variable.name, "variable", cursor.word, variable.name, detail=detail)


def _values(cursor: Cursor, vocabulary: Vocabulary, has_arguments: bool) -> Iterator[Completion]:
    """Constants and function symbols, first those seen as this argument."""
    applied = cursor.reader.applied
    assert applied is not None
    seen_here = vocabulary.values_at(applied.name, applied.arity - 1)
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
    word, full = name_text(name), applied_text(name, parameters)
    if has_arguments or not arity:
        return Completion(word, kind, cursor.word, word, detail=full)
    stops = [f"${{{number}:{_escaped(each)}}}" for number, each in enumerate(parameters, 1)]
    return Completion(word, kind, cursor.word, full, f"{_escaped(word)}({', '.join(stops)})", full)


def _escaped(text: str) -> str:
    return re.sub(r"[$}\\]", r"\\\g<0>", text)
