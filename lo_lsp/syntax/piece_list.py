"""All the pieces of a text, in blocks, so that an edit costs about the same at any file size."""

from __future__ import annotations

import sys
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, chain
from typing import NamedTuple

from lo_lsp.syntax.limits import MAX_STATEMENTS, TooLarge
from lo_lsp.syntax.pieces import Piece, read_pieces
from lo_lsp.syntax.source import Span

_BLOCK_SIZE = 64
_NOWHERE = sys.maxsize


class _Block(NamedTuple):
    """Never ends in a cut piece, so reading can start again at any block."""

    pieces: tuple[Piece, ...]
    length: int
    is_broken: bool


class PieceList:
    def __init__(self, blocks: Sequence[_Block] = ()) -> None:
        self._blocks = blocks
        self._starts = list(accumulate([block.length for block in blocks], initial=0))
        _check_count(sum([len(block.pieces) for block in blocks]))

    def starting_at(self, offset: int) -> Iterator[tuple[int, Piece]]:
        """Each piece with its start, from the one that holds `offset` or ends there."""
        for start, piece in self._from_block(self._block_at(offset - 1)):
            if start + len(piece.text) >= offset:
                yield start, piece

    def broken(self) -> Iterator[tuple[int, Piece]]:
        for index, block in enumerate(self._blocks):
            if block.is_broken:
                yield from (
                    (start, piece) for start, piece in self._in_block(index) if piece.errors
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
        return PieceList([*self._blocks[:first], *_in_blocks(pieces), *self._blocks[last + 1 :]])

    def _block_at(self, offset: int) -> int:
        return max(0, bisect_right(self._starts, offset, hi=len(self._blocks)) - 1)

    def _in_block(self, index: int) -> Iterator[tuple[int, Piece]]:
        start = self._starts[index]
        for piece in self._blocks[index].pieces if self._blocks else ():
            yield start, piece
            start += len(piece.text)

    def _from_block(self, first: int) -> Iterator[tuple[int, Piece]]:
        return chain.from_iterable(map(self._in_block, range(first, len(self._blocks))))

    def _restart_points(self, first: int) -> Iterator[int]:
        """The starts of the pieces that were read with no regard to the text before them."""
        follows_cut = False
        for start, piece in self._from_block(first):
            if not follows_cut:
                yield start
            follows_cut = piece.is_cut


def _in_blocks(pieces: list[Piece]) -> Iterator[_Block]:
    start = 0
    while start < len(pieces):
        # The last block takes the remainder, so that typing leaves no trail of tiny blocks.
        end = start + _BLOCK_SIZE if len(pieces) - start >= 2 * _BLOCK_SIZE else len(pieces)
        while pieces[end - 1].is_cut:
            end += 1
        block = tuple(pieces[start:end])
        length = sum([len(piece.text) for piece in block])
        yield _Block(block, length, any(piece.errors for piece in block))
        start = end


def _check_count(pieces: int) -> None:
    if pieces > MAX_STATEMENTS:
        raise TooLarge(f"it has more than {MAX_STATEMENTS:,} statements")
