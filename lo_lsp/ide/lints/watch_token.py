"""A property with a token that only a `prove` brings, where `reachable` would say the same."""

from __future__ import annotations

from collections.abc import Iterator

from lo_lsp.ide.lints.predicates import nodes_of, users_of
from lo_lsp.semantics.advice.watches import Watch, watches
from lo_lsp.semantics.logic.formulas import TOP, Program, predicate_of
from lo_lsp.semantics.logic.rules import branch_count, branches_of
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.errors.wording import code_text, insertion
from lo_lsp.syntax.printer import predicate_name_text
from lo_lsp.syntax.rewrite import remove_statement, without_atoms
from lo_lsp.syntax.source import Diagnostic, Fix, Severity
from lo_lsp.syntax.spec import Spec
from lo_lsp.syntax.token_edits import with_space_before

_MOST_WATCHES = 10


def watch_tokens(document: Document, spec: Spec) -> Iterator[Diagnostic]:
    for watch in watches(spec.program)[:_MOST_WATCHES]:
        if _is_reachability(spec.program, watch) and (fix := _as_reachable(document, watch)):
            token = code_text(predicate_name_text(str(watch.atom[0])))
            message = (
                f"With its {token} and its `prove`, this property asks whether a state can be "
                "reached. `reachable` asks that in one statement."
            )
            span = spec.clauses[watch.clause].span
            yield Diagnostic("watch-token", Severity.HINT, span, message, fixes=(fix,))


def _is_reachability(program: Program, watch: Watch) -> bool:
    """Whether the `prove` is a `goal` and the token, and one path is all that it takes."""
    clause, prove = program.clauses[watch.clause], program.queries[watch.query].goal
    if clause.body != TOP or dict(clause.head)[watch.atom] > 1 or branch_count(prove) != 1:
        return False
    if any(branch_count(each.body) > 1 for each in program.clauses):
        return False
    start = {item for item in branches_of(prove)[0] if item[0] != watch.atom}
    goals = [query.goal for query in program.queries if query.kind == "goal"]
    return all([set(branch) for branch in branches_of(goal)] == [start] for goal in goals)


def _as_reachable(document: Document, watch: Watch) -> Fix | None:
    predicate, statement = predicate_of(watch.atom), document.clauses[watch.clause]
    others = [each for each in users_of(document, predicate) if each is not statement]
    tree = statement.tree
    assert tree is not None and tree.head is not None
    if len(others) > 1:
        return None
    edits = [
        insertion(statement.span.start, "reachable "),
        *without_atoms(statement, tree.head, set(nodes_of(statement, tree.head, predicate))),
        *with_space_before(statement, tree.head.last + 1, tree.body.last),
        *remove_statement(document, others[0], keep_documentation=True),
    ]
    return Fix("Write it as `reachable`, and remove the `prove`", tuple(edits))
