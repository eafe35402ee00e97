"""The items between the commas of a mist file: `x >= 1`, `x = 0` and `x' = x + 1`."""

from __future__ import annotations

import re
from typing import NoReturn
from unicodedata import normalize

from lo_lsp.formats.errors import quoted
from lo_lsp.formats.net import token_count
from lo_lsp.syntax.limits import MAX_COUNT
from lo_lsp.syntax.names import is_word

_NAME = r"([^-\s+'<>=≥≤,;\[\]]++)"
_PRIMED = rf"\s*+{_NAME}\s*+'\s*+=\s*+"
_CONSTRAINT = re.compile(rf"\s*+{_NAME}\s*+(>=|=|≥)\s*+([0-9]++)\s*+")
_UPDATE = re.compile(rf"{_PRIMED}{_NAME}\s*+(?:([-+])\s*+([0-9]++)\s*+)?")


class BadItem(Exception):
    """A fault whose place the caller works out, so that reading a sound file tracks no offsets."""

    def __init__(self, code: str, message: str) -> None:
        self.code = code
        self.message = message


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

    def constraint(self, item: str) -> tuple[str, int, bool]:
        """The place, the count, and whether the count is exact."""
        match = _CONSTRAINT.fullmatch(item)
        if match is None:
            _refuse_constraint(item)
        name, relation, digits = match.groups()
        count = int(digits) if len(digits) == 1 else _count(digits)
        return self.places.get(name) or self._respelled(name), count, relation == "="

    def guard(self, item: str) -> tuple[str, int]:
        place, count, exact = self.constraint(item)
        if exact:
            kind = "an equality test" if count else "a zero test"
            raise _no_reading("net-upper-bound" if count else "net-zero-test", kind, item)
        return place, count

    def update(self, item: str) -> tuple[str, int]:
        """The place, and by how much it changes."""
        match = _UPDATE.fullmatch(item)
        if match is None:
            _refuse_update(item)
        name, source, sign, digits = match.groups("0")
        place = self.places.get(name) or self._respelled(name)
        if source != name and normalize("NFC", source) != place:
            _refuse_update(item)
        count = int(digits) if len(digits) == 1 else _count(digits)
        return place, count if sign == "+" else -count

    def _respelled(self, written: str) -> str:
        name = self.places.get(normalize("NFC", written))
        if name is None:
            raise BadItem("net-unknown-place", f"{quoted(written)} is not declared under `vars`.")
        return name


def _refuse_constraint(item: str) -> NoReturn:
    if bound := re.match(rf"\s*+{_NAME}(?:\s++(in)\s*+\[|\s*+[<≤])", item):
        shown = f"{bound[1]} in [...]" if bound[2] else item  # The range was cut at its comma.
        raise _no_reading("net-upper-bound", "an upper bound", shown)
    raise _expected("`x >= 1`", item)


def _refuse_update(item: str) -> NoReturn:
    if match := re.fullmatch(rf"{_PRIMED}((?:{_NAME}\s*+[-+]\s*+)*+{_NAME})\s*+", item):
        sources = [term for term in re.findall(_NAME, match[2]) if not term[0].isdigit()]
        if match[2].isdigit():
            raise _no_reading("net-reset", "a reset", item)
        if sources and sources != [match[1]]:
            raise _no_reading("net-transfer", "a transfer", item)
    raise _expected("`x' = x + 1` or `x' = x - 1`", item)


def _no_reading(code: str, kind: str, item: str) -> BadItem:
    return BadItem(
        code,
        f"{quoted(item)} is {kind}, which has no reading in LO. "
        "A net can only ask for, take and give fixed numbers of tokens.",
    )


def _expected(example: str, item: str) -> BadItem:
    found = quoted(item) if item.strip() else "nothing"
    hint = " Is a `,` or `;` missing?" if item.count("=") > 1 else ""
    return BadItem("net-syntax", f"Expected something like {example}, but found {found}.{hint}")


def _count(digits: str) -> int:
    count = token_count(digits)
    if count is None:
        raise BadItem("net-limit", f"{quoted(digits)} is over the limit of {MAX_COUNT:,} tokens.")
    return count
