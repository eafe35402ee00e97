"""A parsed text. It never changes: an edit gives a new one that shares the untouched statements."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import islice, takewhile

from lo_lsp.semantics.logic.formulas import Clause, Copies, Program, Query
from lo_lsp.semantics.logic.rules import written_atoms
from lo_lsp.syntax.bulk import collector_paused
from lo_lsp.syntax.difference import difference
from lo_lsp.syntax.errors.wording import error
from lo_lsp.syntax.libtool import libtool_note
from lo_lsp.syntax.limits import MAX_CHARACTERS, MAX_ERRORS, TooLarge
from lo_lsp.syntax.persistence import mixed_persistence
from lo_lsp.syntax.piece_list import PieceList
from lo_lsp.syntax.pieces import Piece
from lo_lsp.syntax.printer import line_end_of
from lo_lsp.syntax.source import Diagnostic, Span, TextEdit
from lo_lsp.syntax.spec import Origin, Spec
from lo_lsp.syntax.statement import Statement
from lo_lsp.syntax.tokens import comments_in

_INIT = ("init",)


class Document:
    def __init__(self, text: str, pieces: PieceList, refusal: Diagnostic | None = None) -> None:
        self.text = text
        self._pieces = pieces
        self._refusal = refusal

    @staticmethod
    def parse(text: str) -> Document:
        return Document("", PieceList()).edited(Span(0, 0), text)

    @collector_paused()
    def edited(self, span: Span, new_text: str) -> Document:
        text = "".join((self.text[: span.start], new_text, self.text[span.end :]))
        if note := libtool_note(text):
            return Document(text, PieceList(), note)
        try:
            if len(text) > MAX_CHARACTERS:
                raise TooLarge(f"it has more than {MAX_CHARACTERS:,} characters")
            changed = _changed_part(self.text, span, new_text)
            return Document(text, self._pieces.edited(text, changed))
        except TooLarge as reason:
            refusal = error("too-large", Span(0, 1), f"This file is too large to check: {reason}.")
            return Document(text, PieceList(), refusal)

    def with_edits(self, edits: Iterable[TextEdit]) -> Document:
        """Apply the edits of a fix. Insertions at one place keep their order."""
        document = self
        for edit in sorted(edits, key=lambda edit: edit.span)[::-1]:
            document = document.edited(edit.span, edit.text)
        return document

    @cached_property
    def line_end(self) -> str:
        return line_end_of(self.text)

    @cached_property
    @collector_paused()
    def errors(self) -> tuple[Diagnostic, ...]:
        """In the order of the text. For a libtool object file, one note."""
        if self._refusal:
            return (self._refusal,)
        found = ((start, each) for start, piece in self._pieces.broken() for each in piece.errors)
        errors = [shifted(each, start) for start, each in islice(found, MAX_ERRORS + 1)]
        if "?" in self.text:
            errors += islice(mixed_persistence(self._pieces), MAX_ERRORS + 1)
            errors = sorted(errors, key=lambda each: each.span.start)[: MAX_ERRORS + 1]
        if len(errors) > MAX_ERRORS:
            message = f"There are more errors from here on. Only the first {MAX_ERRORS} are shown."
            errors[-1] = error("too-many-errors", errors[-1].span, message)
        return tuple(errors)

    @cached_property
    @collector_paused()
    def statements(self) -> tuple[Statement, ...]:
        return tuple(self.statements_in(Span(0, len(self.text))))

    def statements_in(self, span: Span) -> Iterator[Statement]:
        """Those whose `source` overlaps or touches the span."""
        for start, piece in self._touched_by(span):
            if piece.code is not None:
                yield Statement(start, piece, piece.code)

    def statement_at(self, offset: int) -> Statement | None:
        """The statement that holds the offset or, failing that, ends there."""
        nearby = self.statements_in(Span(offset, offset))
        holding = [each for each in nearby if each.span.start <= offset <= each.span.end]
        return holding[-1] if holding else None

    def statement_before(self, offset: int) -> Statement | None:
        """The last statement that starts before the offset."""
        reach = Span(offset, offset)
        # The offset may be among the comments that lead up to the next statement.
        for start, _ in islice(self._pieces.starting_at(offset), 1):
            reach = Span(start, offset)
        earlier = [each for each in self.statements_in(reach) if each.span.start < offset]
        return earlier[-1] if earlier else None

    def comments_in(self, span: Span) -> list[Span]:
        """The comments of the pieces that the span touches."""
        return [
            comment
            for start, piece in self._touched_by(span)
            if "%" in piece.text
            for comment in comments_in(piece.text, start)
        ]

    def _touched_by(self, span: Span) -> Iterator[tuple[int, Piece]]:
        return takewhile(lambda found: found[0] <= span.end, self._pieces.starting_at(span.start))

    @cached_property
    def clauses(self) -> tuple[Statement, ...]:
        """The statement of each of `spec.program.clauses`."""
        return tuple([each for each in self.statements if each.tree and each.tree.head])

    @cached_property
    @collector_paused()
    def spec(self) -> Spec | None:
        """What there is to check. A file with an error has none."""
        if self.errors:
            return None
        clauses: list[Clause] = []
        queries: list[Query] = []
        clause_origins: list[Origin] = []
        query_origins: list[Origin] = []
        for statement in self.statements:
            assert statement.meaning is not None
            formula, label, variables = statement.meaning
            origin = Origin(statement.span, label, variables)
            if isinstance(formula, Clause):
                clauses.append(formula)
                clause_origins.append(origin)
            else:
                queries.append(formula)
                query_origins.append(origin)
        if not queries and (user := _first_to_use_init(clauses)) is not None:
            queries.append(Query(Copies(_INIT)))
            query_origins.append(Origin(clause_origins[user].span, implicit=True))
        program = Program(tuple(clauses), tuple(queries))
        return Spec(self.text, program, tuple(clause_origins), tuple(query_origins))


def shifted(diagnostic: Diagnostic, distance: int) -> Diagnostic:
    related = [each._replace(span=each.span.shifted(distance)) for each in diagnostic.related]
    fixes = [
        fix._replace(edits=tuple([TextEdit(e.span.shifted(distance), e.text) for e in fix.edits]))
        for fix in diagnostic.fixes
    ]
    span = diagnostic.span.shifted(distance)
    return replace(diagnostic, span=span, related=tuple(related), fixes=tuple(fixes))


def _changed_part(text: str, span: Span, new_text: str) -> Span:
    """Some editors send the whole text for each keystroke."""
    return difference(text[span.start : span.end], new_text)[0].shifted(span.start)


def _first_to_use_init(clauses: list[Clause]) -> int | None:
    for index, clause in enumerate(clauses):
        if _INIT in dict(clause.head) or any(c.atom == _INIT for c in written_atoms(clause.body)):
            return index
    return None
