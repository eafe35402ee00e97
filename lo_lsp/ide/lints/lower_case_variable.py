"""`x`, `y` or `z` copied from the paper, where they are variables. Here they are constants."""

from __future__ import annotations

import re
from collections.abc import Iterator

from lo_lsp.syntax.occurrences import Role, occurrences_of, variables_of
from lo_lsp.syntax.printer import unused_variables
from lo_lsp.syntax.source import Diagnostic, Fix, Severity
from lo_lsp.syntax.statement import Statement
from lo_lsp.syntax.token_edits import renamed

_LONE_LETTER = re.compile(r"\b[xyz]\b")


def lower_case_variables(statement: Statement) -> Iterator[Diagnostic]:
    if not _LONE_LETTER.search(statement.source):
        return
    constants = [each.token for each in occurrences_of(statement) if each.role is Role.CONSTANT]
    for letter in "xyz":
        if uses := [index for index in constants if statement.tokens[index].text == letter]:
            yield _explain(statement, letter, uses)


def _explain(statement: Statement, letter: str, uses: list[int]) -> Diagnostic:
    fixes = [
        Fix(f"Keep the constant: `'{letter}'`", tuple(renamed(statement, uses, f"'{letter}'")))
    ]
    if statement.tree and statement.tree.head:
        taken = {variable.name for variable in variables_of(statement)}
        name = letter.upper()
        name = next(unused_variables(taken, name)) if name in taken else name
        edits = tuple(renamed(statement, uses, name))
        fixes.insert(0, Fix(f"Make it the variable `{name}`", edits, preferred=True))
        advice = f"For a variable, write `{name}`."
    else:
        advice = f"For a fresh name, put `forall {letter}.` before it."
    span = statement.tokens[uses[0]].span
    message = f"`{letter}` is a constant here, as it starts with a lower-case letter. {advice}"
    return Diagnostic("lower-case-variable", Severity.WARNING, span, message, fixes=tuple(fixes))
