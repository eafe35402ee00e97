"""A `forall` that binds a name which the statement already uses for something else."""

from __future__ import annotations

from collections.abc import Iterator

from lo_lsp.syntax.errors.wording import code_text
from lo_lsp.syntax.names import is_variable_word
from lo_lsp.syntax.occurrences import Variable, bound_variables_of, variables_of
from lo_lsp.syntax.printer import unused_variables
from lo_lsp.syntax.source import Diagnostic, Fix, Related, Severity
from lo_lsp.syntax.statement import Statement
from lo_lsp.syntax.token_edits import renamed


def shadowing_foralls(statement: Statement) -> Iterator[Diagnostic]:
    bound = bound_variables_of(statement)
    if not bound:
        return
    variables = variables_of(statement)
    outermost = {each.name: each for each in variables if each.binder is None}
    for binder, variable in bound.items():
        outer = outermost.get(variable.name)
        if outer is None or binder not in outer.scope:
            outermost[variable.name] = variable
        elif variable.name != "_":
            yield _explain(statement, variable, outer, {each.name for each in variables})


def _explain(statement: Statement, inner: Variable, outer: Variable, taken: set[str]) -> Diagnostic:
    name = code_text(inner.name)
    new_name = next(unused_variables(taken, inner.name if is_variable_word(inner.name) else ""))
    edits = tuple(renamed(statement, inner.tokens, new_name))
    return Diagnostic(
        "shadowing-forall",
        Severity.WARNING,
        statement.tokens[inner.tokens[0]].span,
        f"This {name} is a new name, not the {name} used elsewhere in the statement.",
        (Related(statement.tokens[outer.tokens[0]].span, f"The other {name}"),),
        (Fix(f"Rename it to {code_text(new_name)}", edits),),
    )
