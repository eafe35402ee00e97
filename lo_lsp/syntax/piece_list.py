"""All the pieces of a text, in blocks, so that an edit costs about the same at any file size."""

from __future__ import annotations

import sys
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from lo_lsp.syntax.limits import MAX_STATEMENTS, TooLarge
from lo_lsp.syntax.pieces import Piece, read_pieces
from lo_lsp.syntax.source import Span

_BLOCK_SIZE = 64
_PAST_THE_END: tuple[int, int, list[Piece]] = (sys.maxsize, sys.maxsize, [])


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
        first = self._block_at(offset - 1)
        start = self._starts[first]
        for block in self._blocks[first:]:
            for piece in block.pieces:
                end = start + len(piece.text)
                if end >= offset:
                    yield start, piece
                start = end

    def broken(self) -> Iterator[tuple[int, Piece]]:
        for start, block in zip(self._starts, self._blocks, strict=False):
            for piece in block.pieces if block.is_broken else ():
                if piece.errors:
                    yield start, piece
                start += len(piece.text)

    def edited(self, text: str, span: Span) -> PieceList:
        """The pieces of `text`, which differs from the old text only where `span` was."""
        growth = len(text) - self._starts[-1]
        first = self._block_at(span.start - 1)
        old_runs = self._runs_from(first)
        old_start, old_end, old_run = next(old_runs, _PAST_THE_END)
        pieces: list[Piece] = []
        position = self._starts[first]
        following = len(self._blocks)
        while position < len(text):
            is_before = old_start == position and old_end < span.start
            while not is_before and old_start < max(span.end, position - growth):
                old_start, old_end, old_run = next(old_runs, _PAST_THE_END)
            is_after = not is_before and old_start == position - growth
            if is_after and self._starts[block := self._block_at(old_start)] == old_start:
                following = block
                break
            if is_before or is_after:
                run = old_run
                old_start, old_end, old_run = next(old_runs, _PAST_THE_END)
            else:
                run = read_pieces(text, position)
            pieces += run
            position += sum([len(piece.text) for piece in run])
            _check_count(len(pieces))
        return PieceList([*self._blocks[:first], *_in_blocks(pieces), *self._blocks[following:]])

    def _block_at(self, offset: int) -> int:
        return max(0, bisect_right(self._starts, offset, hi=len(self._blocks)) - 1)

    def _runs_from(self, first: int) -> Iterator[tuple[int, int, list[Piece]]]:
        """The start, end and pieces of each stretch that was read in one go."""
        start = end = self._starts[first]
        run: list[Piece] = []
        for block in self._blocks[first:]:
            for piece in block.pieces:
                run.append(piece)
                end += len(piece.text)
                if not piece.is_cut:
                    yield start, end, run
                    start, run = end, []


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
