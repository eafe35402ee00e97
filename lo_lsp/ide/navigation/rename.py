"""Renaming that keeps the meaning of a spec, or says why it cannot."""

from __future__ import annotations

from itertools import groupby
from typing import NamedTuple

from lo_lsp.ide.navigation.ordering import overtaken
from lo_lsp.ide.navigation.references import uses_in_file, uses_of
from lo_lsp.ide.navigation.symbol import name_at
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.errors.wording import code_text
from lo_lsp.syntax.kinds import KEYWORDS, Kind
from lo_lsp.syntax.names import constant_text, is_integer, is_variable_word, name_of, name_text
from lo_lsp.syntax.occurrences import Occurrence, Reader, Role, occurrences_of
from lo_lsp.syntax.source import Span, TextEdit
from lo_lsp.syntax.statement import Statement
from lo_lsp.syntax.token_edits import renamed
from lo_lsp.syntax.tokens import scan


class RenameRefused(Exception):
    """The argument is the reason, for the user."""


class Renamable(NamedTuple):
    span: Span
    text: str


def prepare_rename(document: Document, offset: int) -> Renamable | None:
    symbol = name_at(document, offset)
    return Renamable(symbol.span, symbol.statement.text_of(symbol.span)) if symbol else None


def rename(document: Document, offset: int, new_name: str) -> tuple[TextEdit, ...]:
    """Raises RenameRefused."""
    symbol = name_at(document, offset)
    if symbol is None or symbol.occurrence is None:
        raise RenameRefused("There is no name here to rename.")
    old = symbol.occurrence
    word = new_name.strip().removeprefix("?" * old.is_persistent)
    _check_form(word, old)
    if old.variable is None and name_of(word) != old.name:
        _check_collision(document, word, old)
        if passed := overtaken(document, old.identity, name_of(word)):
            raise RenameRefused(
                f"It is compared with {code_text(constant_text(passed))}, "
                "and the new name would change which comes first."
            )
    edits: list[TextEdit] = []
    for statement, uses in groupby(uses_of(document, symbol), lambda use: use.statement):
        tokens = [use.occurrence.token for use in uses]
        if old.role in (Role.VARIABLE, Role.CONSTANT):
            _check_capture(statement, tokens, word)
        edits += renamed(statement, tokens, word)
    return tuple(edits)


def _check_form(word: str, old: Occurrence) -> None:
    tokens = scan(word)
    kind = tokens[0].kind if tokens and tokens[0].text == word else None
    shown = code_text(word)
    if not word:
        raise RenameRefused("The new name is empty.")
    if kind is not Kind.NAME:
        fault = "a reserved word" if kind in KEYWORDS else "not a name"
        advice = "" if old.variable else f" In quotes it would do: {code_text(name_text(word))}."
        raise RenameRefused(f"{shown} is {fault}.{advice}")
    if old.variable:
        if old.variable.binder is None and not is_variable_word(word):
            raise RenameRefused(f"{shown} would be a constant. Start it with an upper-case letter.")
    elif old.role is not Role.LABEL and is_variable_word(word):
        raise RenameRefused(f"{shown} would be a variable. Start it with a lower-case letter.")
    if is_integer(word) and old.role not in (Role.CONSTANT, Role.LABEL):
        raise RenameRefused("An integer can only be a constant.")


def _check_collision(document: Document, word: str, old: Occurrence) -> None:
    if any(uses_in_file(document, (old.role, name_of(word), old.arity))):
        kind = "function symbol" if old.role is Role.FUNCTION else old.role
        raise RenameRefused(f"There is already a {kind} {code_text(word)}.")
    is_atom = old.role is Role.PREDICATE and not (old.arity or old.is_persistent)
    is_init = is_atom and "init" in (old.name, name_of(word))
    if is_init and not any(map(_is_query, document.statements)):
        raise RenameRefused(
            "In a file with no `goal`, `init` is the goal, so this would change what is checked. "
            "Add a `goal` first."
        )


def _is_query(statement: Statement) -> bool:
    if statement.tree:
        return statement.tree.head is None
    return statement.tokens[0].kind in (Kind.GOAL, Kind.PROVE)


def _check_capture(statement: Statement, indexes: list[int], word: str) -> None:
    tokens = list(statement.tokens)
    for index in indexes:
        tokens[index] = tokens[index]._replace(text=word)
    if _bindings(Reader(tokens).occurrences) != _bindings(occurrences_of(statement)):
        if word == "_":
            raise RenameRefused("Each `_` is a new variable, so the uses would no longer agree.")
        code = code_text(" ".join(statement.text_of(statement.span).split()))
        raise RenameRefused(f"It would be confused with the {code_text(word)} in {code}.")


def _bindings(occurrences: list[Occurrence]) -> list[int | None]:
    """For each name, the token that introduces its variable."""
    first_tokens: dict[object, int] = {}
    return [
        first_tokens.setdefault(each.variable, each.token) if each.variable else None
        for each in occurrences
    ]
