"""The items between the commas of a mist file: `x >= 1`, `x in [0, 2]` and `x' = x + y - 1`."""

from __future__ import annotations

import re
from collections import Counter
from typing import NamedTuple
from unicodedata import normalize

from lo_lsp.formats.errors import quoted
from lo_lsp.formats.mist.sections import RANGE_COMMA
from lo_lsp.formats.net import token_count
from lo_lsp.syntax.limits import MAX_COUNT
from lo_lsp.syntax.names import is_word

_NAME = r"[^-\s+'<>=≥≤,;\[\]0-9][^-\s+'<>=≥≤,;\[\]]*+"
_NUMBER = r"\s*+([0-9]++)\s*+"
_CONSTRAINT = re.compile(
    rf"\s*+({_NAME})(?:\s*+([<>]=?|[=≥≤]){_NUMBER}|\s++in\s*+\[{_NUMBER}{RANGE_COMMA}{_NUMBER}]\s*+)"
)
_SUM = rf"{_NAME}(?:\s*+\+\s*+{_NAME})*+"
_UPDATE = re.compile(rf"\s*+({_NAME})\s*+'\s*+=\s*+(?:({_SUM})\s*+(?:([-+]){_NUMBER})?|{_NUMBER})")


class Constraint(NamedTuple):
    place: str
    least: int
    most: int | None


class Update(NamedTuple):
    place: str
    change: int
    sources: dict[str, int]
    """The places whose tokens it gets, each with how many times."""


class BadItem(Exception):
    """A fault whose place the caller works out, so that reading a sound file tracks no offsets."""

    def __init__(self, code: str, message: str) -> None:
        self.code = code
        self.message = message


class NotPlain(Exception):
    """A sound item that the quick way through a rule does not take."""


class ItemParser:
    def __init__(self) -> None:
        self.places: dict[str, str] = {}
        """Each declared name, mapped to the one string that every use of it shares."""

    def declare(self, written: str) -> None:
        name = normalize("NFC", written)
        if not (name.isidentifier() or (is_word(name) and not name[0].isdigit())):
            raise BadItem(
                "net-syntax",
                f"{quoted(name)} is not a place name. Start with a letter, go on with "
                "letters, digits and `_`, and put spaces between the names.",
            )
        if name in self.places:
            raise BadItem("net-duplicate", f"The place {quoted(name)} is declared twice.")
        self.places[name] = name

    def constraint(self, item: str) -> Constraint:
        match = _CONSTRAINT.fullmatch(item)
        if match is None:
            raise _expected("`x >= 1`, `x = 1` or `x in [1, 2]`", item)
        name, relation, digits, low, high = match.groups()
        place, count = self._place(name), _count(digits or low)
        if relation in (">=", "≥", ">"):
            return Constraint(place, _count(str(count + 1)) if relation == ">" else count, None)
        if relation in ("<=", "≤", "<"):
            return Constraint(place, 0, count - (relation == "<"))
        return Constraint(place, count, _count(digits or high))

    def update(self, item: str) -> Update:
        match = _UPDATE.fullmatch(item)
        if match is None:
            raise _expected("`x' = x + 1`, `x' = x + y - 1` or `x' = 0`", item)
        name, summed, sign, digits, alone = match.groups("")
        place, count = self._place(name), _count(digits or alone)
        sources = {place: 1} if summed == name else Counter(map(self._place, _terms(summed)))
        return Update(place, -count if sign == "-" else count, sources)

    def plain_guard(self, item: str) -> tuple[str, int]:
        """The place and its least count. Raises `NotPlain` for an upper bound."""
        place, least, most = self.constraint(item)
        if most is not None:
            raise NotPlain
        return place, least

    def plain_update(self, item: str) -> tuple[str, int]:
        """The place and its change. Raises `NotPlain` for a reset or a transfer."""
        place, change, sources = self.update(item)
        if sources != {place: 1}:
            raise NotPlain
        return place, change

    def _place(self, written: str) -> str:
        name = self.places.get(written) or self.places.get(normalize("NFC", written))
        if name is None:
            raise BadItem("net-unknown-place", f"{quoted(written)} is not declared under `vars`.")
        return name


def _terms(summed: str) -> list[str]:
    return summed.replace("+", " ").split()


def _expected(example: str, item: str) -> BadItem:
    found = quoted(item.replace(RANGE_COMMA, ",")) if item.strip() else "nothing"
    hint = " Is a `,` or `;` missing?" if item.count("=") > 1 else ""
    return BadItem("net-syntax", f"Expected something like {example}, but found {found}.{hint}")


def _count(digits: str) -> int:
    count = int(digits) if len(digits) == 1 else token_count(digits)
    if count is None:
        raise BadItem("net-limit", f"{quoted(digits)} is over the limit of {MAX_COUNT:,} tokens.")
    return count
