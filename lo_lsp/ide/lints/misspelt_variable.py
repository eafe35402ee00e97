"""A variable that occurs once and looks like a slip for another in its clause."""

from __future__ import annotations

import re
from collections.abc import Iterator

from lo_lsp.ide.lints.near_miss import NearMisses
from lo_lsp.syntax.errors.wording import code_text
from lo_lsp.syntax.occurrences import Variable, variables_of
from lo_lsp.syntax.source import Diagnostic, Fix, Severity
from lo_lsp.syntax.statement import Statement
from lo_lsp.syntax.token_edits import renamed

# How people tell related variables apart on purpose: Key1, KeyA, Key_b, Keys.
_TAG = re.compile(r"(?:_?[0-9]{1,9}|(?<=[a-z])[A-Z]|_\w|s)\Z")


def misspelt_variables(statement: Statement) -> Iterator[Diagnostic]:
    names = statement.meaning.variables if statement.meaning else ()
    if len(names) < 2 or all(len(name) == 1 for name in names):
        return
    near = NearMisses(dict.fromkeys(names))
    suspects = {name: [each for each in near.of(name) if _is_slip(name, each)] for name in names}
    if not any(suspects.values()):
        return
    variables = variables_of(statement)
    by_name = {variable.name: variable for variable in variables}
    for variable in variables:
        if variable.binder is None and len(variable.uses) == 1:
            others = [by_name[name] for name in suspects[variable.name]]
            if meant := next((each for each in others if _could_mean(variable, each)), None):
                yield _explain(statement, variable, meant)


def _is_slip(name: str, other: str) -> bool:
    if name[0] == "_" or other[0] == "_":
        return False
    if name.casefold() == other.casefold():
        return True
    if name[0].casefold() != other[0].casefold() or _TAG.sub("", name) == _TAG.sub("", other):
        return False
    # `Req` and `Res` are two words, while `Rse` has the letters of one of them.
    return max(len(name), len(other)) > 3 or sorted(name) == sorted(other)


def _could_mean(lone: Variable, other: Variable) -> bool:
    """Of two that each occur once, the later is taken for the slip."""
    is_established = len(other.tokens) > 1 or other.tokens[0] < lone.uses[0]
    return is_established and lone.uses[0] in other.scope


def _explain(statement: Statement, lone: Variable, meant: Variable) -> Diagnostic:
    written, suggested = code_text(lone.name), code_text(meant.name)
    fixes = (
        Fix(f"Change it to {suggested}", tuple(renamed(statement, lone.uses, meant.name))),
        Fix("Let it be any value: `_`", tuple(renamed(statement, lone.uses, "_"))),
    )
    span = statement.tokens[lone.uses[0]].span
    message = f"{written} occurs only once, so it stands for any value. Did you mean {suggested}?"
    return Diagnostic("misspelt-variable", Severity.WARNING, span, message, fixes=fixes)
