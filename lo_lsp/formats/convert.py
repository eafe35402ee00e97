"""A net as tidy `.lo` text."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from lo_lsp.formats.errors import FormatError
from lo_lsp.formats.net import distinct
from lo_lsp.semantics.logic.formulas import Clause
from lo_lsp.semantics.logic.rules import atoms_in, is_target, rule_of, written_atoms
from lo_lsp.syntax.formatter import format_text
from lo_lsp.syntax.limits import MAX_CHARACTERS, MAX_STATEMENT_TOKENS, MAX_STATEMENTS
from lo_lsp.syntax.names import name_text
from lo_lsp.syntax.printer import atom_text, clause_text, goal_text, variable_name
from lo_lsp.syntax.spec import Spec
from lo_lsp.syntax.statement_layout import LINE_WIDTH

_HEADING = "% A Petri net: each predicate is a place, and each atom is a token."


def lo_text(spec: Spec) -> str:
    """Text that parses to the same program. Raises `FormatError` if no `.lo` file can hold it."""
    _check_size(spec)
    clauses = spec.program.clauses
    labels = distinct([origin.label or "t" for origin in spec.clauses])
    lines = [
        _statement(f"{name_text(label)}: {clause_text(clause, variable_name)}.")
        for label, clause in zip(labels, clauses, strict=True)
    ]
    runs = groupby(zip(map(is_target, clauses), lines, strict=True), key=lambda pair: pair[0])
    paragraphs = [_HEADING, *("\n".join(line for _, line in run) for _, run in runs)]
    if not any(map(is_target, clauses)):
        paragraphs.append(_how_to_add_a_property(spec))
    for query in spec.program.queries:
        paragraphs.append(_statement(f"goal {goal_text(query.goal, variable_name)}."))
    text = "\n\n".join(paragraphs) + "\n"
    if len(text) > MAX_CHARACTERS:
        raise _too_large(f"{MAX_CHARACTERS:,} characters")
    return text


def _statement(line: str) -> str:
    """As the formatter lays it out. Only a long line needs the formatter, which is slower."""
    if len(line) <= LINE_WIDTH:
        return line
    wrapped = format_text(line)
    if wrapped is None:
        raise _too_large(f"{MAX_STATEMENT_TOKENS:,} words and symbols in a statement")
    return wrapped.rstrip("\n")


def _how_to_add_a_property(spec: Spec) -> str:
    goals = [clause.body for clause in spec.program.clauses] + [spec.program.queries[0].goal]
    places = (copies.atom for goal in goals for copies in written_atoms(goal))
    place = atom_text(next(places, ("p",)), variable_name)
    return (
        "% The net names no unsafe state, so there is nothing to check yet. Add a property.\n"
        "% This one says that a place never holds two tokens:\n"
        f"%   overflow: {place}^2 o- top."
    )


def _places(clause: Clause) -> Iterator[str]:
    return (str(atom[0]) for atom in atoms_in(rule_of(0, clause)))


def _check_size(spec: Spec) -> None:
    """Before anything is printed: a long name may be used by a great many arcs."""
    clauses = spec.program.clauses
    if len(clauses) + len(spec.program.queries) > MAX_STATEMENTS:
        raise _too_large(f"{MAX_STATEMENTS:,} statements")
    if sum(len(place) for clause in clauses for place in _places(clause)) > MAX_CHARACTERS:
        raise _too_large(f"{MAX_CHARACTERS:,} characters")


def _too_large(limit: str) -> FormatError:
    message = f"As a `.lo` file, this net would be over the limit of {limit}."
    return FormatError("net-limit", message)
