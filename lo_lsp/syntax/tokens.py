"""Text to tokens: the grammar's terminals, and what people bring from other languages."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from lo_lsp.syntax.context import UNRESERVED, in_context
from lo_lsp.syntax.kinds import CONTEXTUAL, KEYWORDS, Kind
from lo_lsp.syntax.limits import MAX_NAME_LENGTH
from lo_lsp.syntax.names import QUOTES, is_integer, is_word
from lo_lsp.syntax.parser import terminal_pattern
from lo_lsp.syntax.source import Span


class Token(NamedTuple):
    kind: Kind
    text: str
    start: int
    end: int

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)


_NOT_IN_THE_GRAMMAR = {
    Kind.FOREIGN_COMMENT: r"(?://|#|--(?!>|o\b))[^\r\n]*|/\*[\s\S]*?(?:\*/|\Z)",
    Kind.FOREIGN_ARROW: (
        r":-|--?o\b|--?>|<-(?![0-9])|=>|[⊸→←⇒⟶]"
        r"|o[\u2010-\u2015−]|o -(?![>\w])|[0O◦∘○][-\u2010-\u2015−]"
    ),
    Kind.FOREIGN_RELATION: r"=/=|=\\=|[\\/~]==?|!==|<>|===?|=<|[⩽⩾≦≧]",
    Kind.FOREIGN_CONNECTIVE: r"\|\||&&|/\\|[*+⊗∧∥℘]",
    Kind.FOREIGN_NAME: r'"[^"\r\n]*"?|“[^”\r\n]*”?|[0-9]+\.[0-9]+',
    Kind.UNCLOSED_QUOTE: r"['‘’][^\r\n]+",
    Kind.STRAY: r"\\\+|[\s\S]",
}
_PATTERNS = {
    kind: _NOT_IN_THE_GRAMMAR.get(kind) or terminal_pattern(kind)
    for kind in Kind
    if kind not in CONTEXTUAL
}
_KIND = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _PATTERNS.items()))
_SPACE = terminal_pattern("SPACE")
_COMMENT = terminal_pattern("COMMENT")
# The prime in `X'` opens no quotation. A keyword is found as a word, and `kind_of` tells it apart.
_WORDS = [r"[(),.]|(?<=\w)['’]", *[_PATTERNS[kind] for kind in Kind if kind not in KEYWORDS]]

LEXEME = re.compile(rf"{_SPACE}*(?:({_COMMENT})|({'|'.join(_WORDS)})|\Z)")
"""Space, then a comment (group 1), a word (group 2) or the end of the text."""
REST_OF_LINE = re.compile(rf"(?:(?![\r\n]){_SPACE})*({_COMMENT})?(?:\r\n?|\n)?")
"""What follows a statement and still belongs to it."""


@lru_cache(maxsize=1 << 14)
def kind_of(word: str) -> Kind:
    found = _KIND.fullmatch(word)
    kind = Kind(found.lastgroup) if found and found.lastgroup else Kind.STRAY
    return Kind.STRAY if kind is Kind.NAME and not _is_name(word) else kind


def _is_name(word: str) -> bool:
    is_short = len(word) <= MAX_NAME_LENGTH
    return is_short and (word.startswith(QUOTES) or is_integer(word) or is_word(word))


def kinds_of(words: Sequence[str]) -> tuple[Kind, ...]:
    """For the words of one statement."""
    kinds = tuple(map(kind_of, words))
    return kinds if UNRESERVED.isdisjoint(words) else tuple(in_context(words, kinds))


def scan(text: str, offset: int = 0) -> list[Token]:
    """The tokens of a statement that starts at `offset`, without its comments."""
    found = [each for each in LEXEME.finditer(text) if each[2]]
    return [
        Token(kind, each[2], offset + each.start(2), offset + each.end())
        for kind, each in zip(kinds_of([each[2] for each in found]), found, strict=True)
    ]


def comments_in(text: str, offset: int = 0) -> list[Span]:
    return [Span(*found.span(1)).shifted(offset) for found in LEXEME.finditer(text) if found[1]]


def ends_quantifier(words: Sequence[str], stop: int) -> bool:
    """Whether the `.` at this index is that of `forall X, Y.`, and so not a full stop."""
    for index in range(stop - 1, -1, -1):
        kind = kind_of(words[index])
        if kind is not Kind.NAME and kind is not Kind.COMMA:
            return kind is Kind.FORALL
    return False


def span_between(tokens: Sequence[Token], first: int, last: int) -> Span:
    return Span(tokens[first].start, tokens[last].end)
