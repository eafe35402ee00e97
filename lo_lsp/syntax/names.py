"""How a name is written: plain, as an integer, or in quotes with escapes."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

RESERVED = frozenset({"top", "bot", "one", "𝟏", "forall", "goal", "prove", "invariant"})
QUOTES = ("'", "‘", "’")

_INTEGER = re.compile(r"-?[0-9]+")
# Any other backslash stands for itself, so that paths and LaTeX read as they were typed.
_ESCAPE = re.compile(r"\\(['\\]|u\{[0-9a-fA-F]{1,6}\})")
_BACKSLASH_TO_ESCAPE = re.compile(r"\\(?=['\\]|u\{|[^ -~]|\Z)")
_SYMBOL_BLOCKS = re.compile("[\u2000-\u206f\u2190-\u2bff]")


def is_integer(text: str) -> bool:
    return _INTEGER.fullmatch(text) is not None


def is_name_character(character: str) -> bool:
    if _SYMBOL_BLOCKS.match(character):
        return False
    return character.isalnum() or character == "_" or unicodedata.category(character)[0] == "M"


def is_word(text: str) -> bool:
    """Whether the text is letters, digits and `_`, with any accents that they carry."""
    return (text[:1].isalnum() or text[:1] == "_") and all(map(is_name_character, text))


def is_variable_word(word: str) -> bool:
    return word[0] == "_" or word[0].istitle()


@lru_cache(maxsize=1 << 14)
def name_of(word: str) -> str:
    """The name that a word of the source stands for."""
    if not word.startswith(QUOTES):
        return unicodedata.normalize("NFC", word)
    parts = _ESCAPE.split(word[1:-1])
    parts[::2] = [unicodedata.normalize("NFC", part) for part in parts[::2]]
    parts[1::2] = map(_unescaped, parts[1::2])
    return "".join(parts)


def _unescaped(escape: str) -> str:
    if len(escape) == 1:
        return escape
    code = int(escape[2:-1], 16)
    is_character = code <= 0x10FFFF and not 0xD800 <= code <= 0xDFFF
    return chr(code) if is_character else "\\" + escape


@lru_cache(maxsize=1 << 14)
def name_text(name: str) -> str:
    """A word that reads back as this name in any position, in quotes if it needs them."""
    is_normal = unicodedata.is_normalized("NFC", name)
    is_plain = is_word(name) and not (is_variable_word(name) or is_integer(name))
    if is_normal and is_plain and name not in RESERVED:
        return name
    escaped = _BACKSLASH_TO_ESCAPE.sub(r"\\\\", name).replace("'", "\\'")
    shown = [
        each if each.isprintable() and (is_normal or each.isascii()) else spelled_out(each)
        for each in escaped
    ]
    return f"'{''.join(shown)}'"


def spelled_out(character: str) -> str:
    """The escape for a character that cannot be shown, which a quoted name reads back."""
    return f"\\u{{{ord(character):x}}}"


def constant_text(name: str) -> str:
    return name if is_integer(name) else name_text(name)


@lru_cache(maxsize=1 << 14)
def variable_key(word: str) -> str:
    """What a binder and its uses share: `x` and `'x'` are one name, `X` and `'X'` are not."""
    return name_of(word) if is_variable_word(word) else name_text(name_of(word))
