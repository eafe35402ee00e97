"""A file with no `goal`, no `prove` and no `init`."""

from __future__ import annotations

from collections.abc import Iterator

from lo_lsp.semantics.logic.rules import is_target
from lo_lsp.semantics.logic.terms import variables_of
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.errors.wording import code_text
from lo_lsp.syntax.printer import multiset_text, spelling_of, variable_name
from lo_lsp.syntax.rewrite import insert_lines
from lo_lsp.syntax.source import Diagnostic, Fix, Severity, Span
from lo_lsp.syntax.spec import Spec

_MESSAGE = "Nothing is being checked. Say where the system starts with `goal`, as in `goal init.`"


def nothing_checked(document: Document, spec: Spec) -> Iterator[Diagnostic]:
    if spec.queries:
        return
    goal = f"goal {_likely_start(spec)}."
    lines = ["", goal] if spec.clauses else [goal]
    fix = Fix(f"Add {code_text(goal)}", (insert_lines(document, len(spec.text), lines),), True)
    span = document.statements[0].tokens[0].span if spec.clauses else Span(0, 0)
    yield Diagnostic("nothing-checked", Severity.NOTE, span, _MESSAGE, fixes=(fix,))


def _likely_start(spec: Spec) -> str:
    """What the first rule consumes, with a fresh name for each variable."""
    heads = (each.head for each in spec.program.clauses if each.head and not is_target(each))
    head = next(heads, None)
    if head is None:
        return "init"
    spelling = spelling_of(spec.text)
    state = multiset_text(head, variable_name, spelling)
    binders = [variable_name(number) for number in variables_of(atom for atom, _ in head)]
    return f"{spelling.quantifier(binders)} {state}" if binders else state
