"""All the pieces of a text, in blocks, so that an edit costs about the same at any file size."""

from __future__ import annotations

import sys
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate, chain

from lo_lsp.semantics.logic.formulas import Predicate, is_persistent
from lo_lsp.syntax.limits import MAX_STATEMENTS, TooLarge
from lo_lsp.syntax.pieces import Piece, read_pieces
from lo_lsp.syntax.source import Span

_BLOCK_SIZE = 64
_NOWHERE = sys.maxsize


class Block:
    """Never ends in a cut piece, so reading can start again at any block."""

    def __init__(self, pieces: list[Piece]) -> None:
        self.pieces = pieces
        self.length = sum([len(piece.text) for piece in pieces])
        self.is_broken = any(piece.errors for piece in pieces)

    @cached_property
    def predicates(self) -> Counter[Predicate]:
        """How often each is used, in the statements that have a meaning."""
        return Counter([each for piece in self.pieces for each in piece.predicates()])

    @cached_property
    def facts(self) -> list[Predicate]:
        """Those that are persistent."""
        return [each for each in self.predicates if is_persistent(each)]


class PieceList:
    def __init__(self, blocks: Sequence[Block] = ()) -> None:
        self.blocks = blocks
        self._starts = list(accumulate([block.length for block in blocks], initial=0))
        _check_count(sum([len(block.pieces) for block in blocks]))

    def starting_at(self, offset: int) -> Iterator[tuple[int, Piece]]:
        """Each piece with its start, from the one that holds `offset` or ends there."""
        for start, piece in self._from_block(self._block_at(offset - 1)):
            if start + len(piece.text) >= offset:
                yield start, piece

    def broken(self) -> Iterator[tuple[int, Piece]]:
        for index, block in enumerate(self.blocks):
            if block.is_broken:
                yield from (
                    (start, piece) for start, piece in self._in_block(index) if piece.errors
                )

    def using(self, predicate: Predicate) -> Iterator[tuple[int, Piece]]:
        for index, block in enumerate(self.blocks):
            if predicate in block.predicates:
                yield from (
                    each for each in self._in_block(index) if predicate in each[1].predicates()
                )

    def edited(self, text: str, span: Span) -> PieceList:
        """The pieces of `text`, which differs from the old text only where `span` was."""
        growth = len(text) - self._starts[-1]
        first = self._block_at(span.start - 1)
        starts = self._restart_points(first)
        position, point = self._starts[first], next(starts, _NOWHERE)
        while point < span.start:
            position, point = point, next(starts, _NOWHERE)
        pieces = [piece for start, piece in self._in_block(first) if start < position]

        # Read on until a statement ends just where an old one, after the edit, began.
        while position < len(text):
            while point < max(span.end, position - growth):
                point = next(starts, _NOWHERE)
            if point == position - growth:
                break
            run = read_pieces(text, position)
            pieces += run
            position += sum([len(piece.text) for piece in run])
            _check_count(len(pieces))

        last = self._block_at(position - growth)
        pieces += [piece for start, piece in self._in_block(last) if start >= position - growth]
        return PieceList([*self.blocks[:first], *_in_blocks(pieces), *self.blocks[last + 1 :]])

    def _block_at(self, offset: int) -> int:
        return max(0, bisect_right(self._starts, offset, hi=len(self.blocks)) - 1)

    def _in_block(self, index: int) -> Iterator[tuple[int, Piece]]:
        start = self._starts[index]
        for piece in self.blocks[index].pieces if self.blocks else ():
            yield start, piece
            start += len(piece.text)

    def _from_block(self, first: int) -> Iterator[tuple[int, Piece]]:
        return chain.from_iterable(map(self._in_block, range(first, len(self.blocks))))

    def _restart_points(self, first: int) -> Iterator[int]:
        """The starts of the pieces that were read with no regard to the text before them."""
        follows_cut = False
        for start, piece in self._from_block(first):
            if not follows_cut:
                yield start
            follows_cut = piece.is_cut


def _in_blocks(pieces: list[Piece]) -> Iterator[Block]:
    start = 0
    while start < len(pieces):
        # The last block takes the remainder, so that typing leaves no trail of tiny blocks.
        end = start + _BLOCK_SIZE if len(pieces) - start >= 2 * _BLOCK_SIZE else len(pieces)
        while pieces[end - 1].is_cut:
            end += 1
        yield Block(pieces[start:end])
        start = end


def _check_count(pieces: int) -> None:
    if pieces > MAX_STATEMENTS:
        raise TooLarge(f"it has more than {MAX_STATEMENTS:,} statements")
