"""Slips that leave a spec valid but not what was meant, often by making it vacuously safe."""

from __future__ import annotations

from itertools import islice

from lo_lsp.ide.lints.copying_rule import copying_rules
from lo_lsp.ide.lints.duplicates import duplicate_clauses, duplicate_labels
from lo_lsp.ide.lints.lower_case_variable import lower_case_variables
from lo_lsp.ide.lints.misspelt_variable import misspelt_variables
from lo_lsp.ide.lints.never_produced import never_produced
from lo_lsp.ide.lints.no_property import no_property
from lo_lsp.ide.lints.nothing_checked import nothing_checked
from lo_lsp.ide.lints.same_fact import same_facts
from lo_lsp.ide.lints.shadowing_forall import shadowing_foralls
from lo_lsp.ide.lints.silencing import unsilenced
from lo_lsp.ide.lints.unseen_forall import unseen_foralls
from lo_lsp.ide.lints.unused_forall import unused_foralls
from lo_lsp.ide.lints.watch_token import watch_tokens
from lo_lsp.syntax.bulk import collector_paused
from lo_lsp.syntax.document import Document, shifted
from lo_lsp.syntax.source import Diagnostic
from lo_lsp.syntax.statement import Statement

__all__ = ["lint", "unsilenced"]

_FILE_LINTS = (
    nothing_checked,
    no_property,
    never_produced,
    lower_case_variables,
    same_facts,
    copying_rules,
    watch_tokens,
    duplicate_labels,
    duplicate_clauses,
)
_STATEMENT_LINTS = (misspelt_variables, unused_foralls, shadowing_foralls, unseen_foralls)
_MOST_OF_A_KIND = 10


@collector_paused()
def lint(document: Document) -> list[Diagnostic]:
    """In the order of the text, with none silenced yet. A document with errors gets none."""
    spec = document.spec
    if spec is None:
        return []
    found = [each for file_lint in _FILE_LINTS for each in file_lint(document, spec)]
    for statement in document.statements:
        for each in statement.remembered(_lint_statement):
            found.append(shifted(each, statement.offset))
    return sorted(found, key=lambda diagnostic: diagnostic.span)


def _lint_statement(statement: Statement) -> tuple[Diagnostic, ...]:
    # Each fix may cost a pass over the statement, so a huge one reports only its first slips.
    return tuple(
        [each for check in _STATEMENT_LINTS for each in islice(check(statement), _MOST_OF_A_KIND)]
    )
