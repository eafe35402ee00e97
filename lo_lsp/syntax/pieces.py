"""A text as a row of pieces, each one statement with the comments around it.

A piece does not know where it is, so an edit leaves all the other pieces as they are.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from lo_lsp.semantics.logic.formulas import Predicate, Query, predicate_of
from lo_lsp.semantics.logic.rules import written_atoms
from lo_lsp.syntax.errors.flaws import explain_flaws
from lo_lsp.syntax.errors.habits import translated
from lo_lsp.syntax.errors.unexpected import explain_stuck, missing_full_stop
from lo_lsp.syntax.kinds import Kind
from lo_lsp.syntax.limits import MAX_ERRORS, MAX_STATEMENT_TOKENS, TooLarge
from lo_lsp.syntax.lowering import Meaning, lower
from lo_lsp.syntax.parser import Stuck, parse
from lo_lsp.syntax.recovery import statement_ends
from lo_lsp.syntax.source import Diagnostic, Span
from lo_lsp.syntax.tokens import LEXEME, REST_OF_LINE, ends_quantifier, kinds_of, scan
from lo_lsp.syntax.tree import Tree


@dataclass(slots=True)
class Piece:
    """Its spans count from its own start."""

    text: str
    code: Span | None
    """The statement. Only the last piece of a text can be without one."""
    tree: Tree | None = None
    meaning: Meaning | None = None
    errors: tuple[Diagnostic, ...] = ()
    is_cut: bool = False
    """Whether recovery chose its end, which then depends on the text that follows."""
    memo: dict[Callable[..., Any], Any] | None = field(default=None, compare=False)

    def predicates(self) -> list[Predicate]:
        """One for each atom of its meaning."""
        if self.meaning is None:
            return []
        formula = self.meaning.formula
        if isinstance(formula, Query):
            return [predicate_of(each.atom) for each in written_atoms(formula.goal)]
        atoms = [atom for atom, _ in formula.head]
        atoms += [each.atom for each in written_atoms(formula.body)]
        atoms += [each.atom for each in formula.absences]
        for each in formula.broadcasts:
            atoms += [each.atom, *dict(each.body)]
        return list(map(predicate_of, atoms))


def read_pieces(text: str, start: int) -> list[Piece]:
    """The pieces from `start` to the next full stop: just one, unless something is broken.

    The result depends on no text before `start`, and on at most one character after its end.
    """
    words, code, end = _up_to_full_stop(text, start)
    source = text[start:end]
    if not words:
        return [Piece(source, None)]
    tree = parse(kinds_of(words))
    if isinstance(tree, Tree):
        meaning, flaws = lower(tree, words)
        if not flaws:
            return [Piece(source, code, tree, meaning)]
    ends = [_end_of_line(source, end) for end in statement_ends(source, scan(source))]
    bounds = pairwise([0, *ends, len(source)])
    return [_examined(source[left:right], is_cut=right < len(source)) for left, right in bounds]


def _up_to_full_stop(text: str, start: int) -> tuple[list[str], Span, int]:
    words: list[str] = []
    code_start = 0
    for found in LEXEME.finditer(text, start):
        if (word := found[2]) is None:
            continue
        if not words:
            code_start = found.start(2)
        words.append(word)
        if word == "." and not ends_quantifier(words, len(words) - 1):
            code = Span(code_start - start, found.end() - start)
            return words, code, _end_of_line(text, found.end())
        if len(words) >= MAX_STATEMENT_TOKENS:
            raise TooLarge(f"a statement has more than {MAX_STATEMENT_TOKENS:,} words and symbols")
    return words, Span(0, 0), len(text)


def _end_of_line(text: str, offset: int) -> int:
    rest = REST_OF_LINE.match(text, offset)
    return rest.end() if rest else offset


def _examined(source: str, is_cut: bool) -> Piece:
    """One statement, read with care for all that may be wrong with it."""
    tokens, errors = translated(source, scan(source))
    piece = Piece(source, None, is_cut=is_cut)
    if tokens:
        piece.code = Span(tokens[0].start, tokens[-1].end)
        kinds = tuple([token.kind for token in tokens])
        tree = parse(kinds)
        if isinstance(tree, Stuck) and isinstance(ended := parse((*kinds, Kind.STOP)), Tree):
            errors.append(missing_full_stop(tokens[-1]))
            tree = ended
        if isinstance(tree, Stuck):
            errors = explain_stuck(source, tokens, tree, errors)
        else:
            meaning, flaws = lower(tree, [token.text for token in tokens])
            errors += explain_flaws(source, tokens, tree, flaws)
            piece.tree, piece.meaning = tree, None if errors else meaning
    piece.errors = tuple(sorted(errors, key=lambda error: error.span)[: MAX_ERRORS + 1])
    return piece
