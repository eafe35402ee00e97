"""`forall T. p(T) when no q(T)`: the second T is not the fresh name, and fits any value."""

from __future__ import annotations

from collections.abc import Iterator

from lo_lsp.syntax.errors.wording import code_text
from lo_lsp.syntax.occurrences import bound_variables_of, variables_of
from lo_lsp.syntax.printer import unused_variables
from lo_lsp.syntax.source import Diagnostic, Fix, Related, Severity
from lo_lsp.syntax.statement import Statement
from lo_lsp.syntax.token_edits import renamed


def unseen_foralls(statement: Statement) -> Iterator[Diagnostic]:
    fresh = {each.name: each for each in bound_variables_of(statement).values() if each.is_fresh}
    variables = variables_of(statement) if fresh else []
    for local in variables:
        if local.is_local and local.name in fresh and local.name != "_":
            name = code_text(local.name)
            spare = next(unused_variables({each.name for each in variables}, local.name))
            edits = tuple(renamed(statement, local.uses, spare))
            yield Diagnostic(
                "unseen-forall",
                Severity.WARNING,
                statement.tokens[local.uses[0]].span,
                f"This {name} fits any value: `no` and `each` do not see the names that the "
                "body's `forall` makes.",
                (Related(statement.tokens[fresh[local.name].tokens[0]].span, f"The fresh {name}"),),
                (Fix(f"Rename it to {code_text(spare)}", edits),),
            )
