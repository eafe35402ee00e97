"""A predicate is written with `?` everywhere or nowhere: the one rule that spans statements."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import islice

from lo_lsp.semantics.logic.formulas import Predicate, predicate_name
from lo_lsp.syntax.errors.wording import code_text, insertion
from lo_lsp.syntax.limits import MAX_ERRORS
from lo_lsp.syntax.occurrences import Role, occurrences_of
from lo_lsp.syntax.piece_list import PieceList
from lo_lsp.syntax.printer import predicate_name_text
from lo_lsp.syntax.source import Diagnostic, Fix, Related, Severity, Span, TextEdit
from lo_lsp.syntax.statement import Statement


def mixed_persistence(pieces: PieceList) -> Iterator[Diagnostic]:
    """An error wherever such a predicate is written in the less common way."""
    counts = [block.predicates for block in pieces.blocks]
    facts = set[Predicate]().union(*[block.facts for block in pieces.blocks])
    twins = {(predicate_name(name[1:]), arity): (name, arity) for name, arity in facts}
    for linear in sorted({each for block in counts for each in block.keys() & twins.keys()}):
        fact = twins[linear]
        uses = Counter({each: sum(block[each] for block in counts) for each in (fact, linear)})
        (usual, _), (odd, _) = uses.most_common()
        others = list(islice(_places(pieces, usual), MAX_ERRORS + 1))
        for span, edit in _places(pieces, odd):
            yield _error(span, edit, odd, usual, others)


def _places(pieces: PieceList, predicate: Predicate) -> Iterator[tuple[Span, TextEdit]]:
    """Each use, with the edit that adds or removes its `?`."""
    for start, piece in pieces.using(predicate):
        assert piece.code is not None
        statement = Statement(start, piece, piece.code)
        for each in occurrences_of(statement):
            if each.role is Role.PREDICATE and each.predicate == predicate:
                span = each.span.shifted(start)
                if each.is_persistent:
                    mark = statement.tokens[each.token - 1]
                    gap = " " * statement.text_of(Span(start, mark.start))[-1:].isalnum()
                    yield Span(mark.start, span.end), TextEdit(mark.span, gap)
                else:
                    yield span, insertion(span.start, "?")


def _error(
    span: Span,
    edit: TextEdit,
    odd: Predicate,
    usual: Predicate,
    others: list[tuple[Span, TextEdit]],
) -> Diagnostic:
    here, elsewhere = (code_text(predicate_name_text(name)) for name, _ in (odd, usual))
    message = (
        f"This is {here} here and {elsewhere} elsewhere. A predicate has its `?` everywhere, "
        "for a fact that stays, or nowhere, for an atom that a head uses up."
    )
    fixes = [Fix(f"Write {elsewhere} here", (edit,), preferred=True)]
    if len(others) <= MAX_ERRORS:
        fixes.append(Fix(f"Write {here} everywhere", tuple(edit for _, edit in others)))
    related = (Related(others[0][0], f"Written {elsewhere} here"),)
    return Diagnostic("mixed-persistence", Severity.ERROR, span, message, related, tuple(fixes))
