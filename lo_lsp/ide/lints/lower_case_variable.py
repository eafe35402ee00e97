"""`x`, `y` or `z` copied from the paper, where they are variables. Here they are constants."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from lo_lsp.syntax.document import Document
from lo_lsp.syntax.occurrences import Part, Role, occurrences_of, variables_of
from lo_lsp.syntax.printer import unused_variables
from lo_lsp.syntax.source import Diagnostic, Fix, Severity
from lo_lsp.syntax.spec import Spec
from lo_lsp.syntax.statement import Statement
from lo_lsp.syntax.token_edits import renamed

_LONE_LETTER = re.compile(r"\b[xyz]\b")


class _Letters(NamedTuple):
    uses: dict[str, list[int]]
    """The tokens at which each letter is a constant."""
    introduced: set[str]
    """Those that the statement produces without having matched them."""
    deliberate: set[str]
    """Those that it writes as only someone who means a constant would."""


def lower_case_variables(document: Document, _spec: Spec) -> Iterator[Diagnostic]:
    found = [(each, letters) for each in document.statements if (letters := each.remembered(_read))]
    introduced = {letter for _, letters in found for letter in letters.introduced}
    # The paper comes to `z` only after `x` and `y`, while numerals start from it.
    deliberate = {"z"} | {letter for _, letters in found for letter in letters.deliberate}
    for statement, letters in found:
        for letter, uses in letters.uses.items():
            if letter not in introduced & deliberate and statement.tree and statement.tree.head:
                yield _explain(statement, letter, uses)


def _read(statement: Statement) -> _Letters | None:
    if not _LONE_LETTER.search(statement.source):
        return None
    uses: dict[str, list[int]] = {}
    matched, bound = set(), set()
    for each in occurrences_of(statement):
        if each.role is Role.CONSTANT and each.name in ("x", "y", "z"):
            if not each.is_produced:
                matched.add(each.name)
            if each.part in (Part.HEAD, Part.BODY):
                bound.add(each.name)
            if statement.tokens[each.token].text == each.name:
                uses.setdefault(each.name, []).append(each.token)
    # Only a head or a body gives a variable a value that conditions can see.
    uses = {letter: tokens for letter, tokens in uses.items() if letter in bound}
    introduced = uses.keys() - matched
    is_query = statement.tree is not None and statement.tree.head is None
    has_capitals = any(variable.name[0].isupper() for variable in variables_of(statement))
    deliberate = set(uses) if is_query or has_capitals else set()
    return _Letters(uses, introduced, deliberate | introduced if introduced > {"x"} else deliberate)


def _explain(statement: Statement, letter: str, uses: list[int]) -> Diagnostic:
    taken = {variable.name for variable in variables_of(statement)}
    name = letter.upper()
    name = next(unused_variables(taken, name)) if name in taken else name
    fixes = (
        Fix(f"Make it the variable `{name}`", tuple(renamed(statement, uses, name))),
        Fix(f"Keep the constant: `'{letter}'`", tuple(renamed(statement, uses, f"'{letter}'"))),
    )
    message = (
        f"`{letter}` is a constant here, as it starts with a lower-case letter. "
        f"For a variable, write `{name}`."
    )
    span = statement.tokens[uses[0]].span
    return Diagnostic("lower-case-variable", Severity.WARNING, span, message, fixes=fixes)
