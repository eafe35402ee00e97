"""The items between the commas of a mist file: `x >= 1`, `x = 0` and `x' = x + 1`."""

from __future__ import annotations

import re
from typing import NoReturn
from unicodedata import category, normalize

from lo_lsp.formats.errors import quoted
from lo_lsp.formats.net import MAX_TOKENS

# Word processors curl the prime, and make one character of `>=` and a long dash of `-`.
_PRIMES = "'’‘′´"
_MINUSES = "-−–"
_NAME = rf"([^\s{re.escape(_PRIMES + _MINUSES)}+<>=≥≤,;\[\]]++)"
_PRIMED = rf"\s*+{_NAME}\s*+[{_PRIMES}]\s*+=\s*+"
_CONSTRAINT = re.compile(rf"\s*+{_NAME}\s*+(>=|=|≥)\s*+([0-9]++)\s*+")
_UPDATE = re.compile(rf"{_PRIMED}{_NAME}\s*+(?:([{_MINUSES}+])\s*+([0-9]++)\s*+)?")


class BadItem(Exception):
    """A fault whose place the caller works out, so that reading a sound file tracks no offsets."""

    def __init__(self, code: str, message: str) -> None:
        self.code = code
        self.message = message


class Places(dict[str, str]):
    """The declared places, by any spelling of their name."""

    def declare(self, written: str) -> None:
        name = normalize("NFC", written)
        if not (name.isidentifier() or all(category(c)[0] in "LMN" or c == "_" for c in name)):
            raise BadItem(
                "net-syntax",
                f"{quoted(name)} is not a place name. "
                "Use letters, digits and `_`, with spaces between the names.",
            )
        if name[0].isdigit():
            raise BadItem("net-syntax", f"The place name {quoted(name)} starts with a digit.")
        if name in self:
            raise BadItem("net-duplicate", f"The place {quoted(name)} is declared twice.")
        self[name] = name

    def __missing__(self, written: str) -> str:
        name = self.get(normalize("NFC", written))
        if name is None:
            raise BadItem("net-unknown-place", f"{quoted(written)} is not declared under `vars`.")
        return name

    def constraint(self, item: str) -> tuple[str, int, bool]:
        """The place, the count, and whether the count is exact."""
        match = _CONSTRAINT.fullmatch(item)
        if match is None:
            if re.match(rf"\s*+{_NAME}(\s++in\s*+\[|\s*+[<≤])", item):
                raise no_reading("an upper bound", item)
            raise _expected("`x >= 1` or `x = 1`", item)
        name, relation, digits = match.groups()
        return self[name], _count(digits), relation == "="

    def guard(self, item: str) -> tuple[str, int]:
        place, count, exact = self.constraint(item)
        if exact:
            raise no_reading("an equality test" if count else "a zero test", item)
        return place, count

    def update(self, item: str) -> tuple[str, int]:
        """The place, and by how much it changes."""
        match = _UPDATE.fullmatch(item)
        if match is None:
            _refuse_update(item)
        name, source, sign, digits = match.groups("0")
        place = self[name]
        if source != name and normalize("NFC", source) != place:
            _refuse_update(item)
        return place, _count(digits) if sign == "+" else -_count(digits)


def no_reading(kind: str, item: str) -> BadItem:
    code = {
        "a transfer": "net-transfer",
        "a reset": "net-reset",
        "a zero test": "net-zero-test",
    }.get(kind, "net-upper-bound")
    return BadItem(
        code,
        f"{quoted(item)} is {kind}, which has no reading in LO. "
        "A rule can only ask for, take and give fixed numbers of tokens.",
    )


def _refuse_update(item: str) -> NoReturn:
    if match := re.fullmatch(rf"{_PRIMED}((?:{_NAME}\s*+[{_MINUSES}+]\s*+)*+{_NAME})\s*+", item):
        sources = [term for term in re.findall(_NAME, match[2]) if not term[0].isdigit()]
        if not sources and match[2].isdigit():
            raise no_reading("a reset", item)
        if sources and sources != [match[1]]:
            raise no_reading("a transfer", item)
    raise _expected("`x' = x + 1` or `x' = x - 1`", item)


def _expected(example: str, item: str) -> BadItem:
    found = quoted(item) if item.strip() else "nothing"
    hint = " Is a `,` or `;` missing?" if item.count("=") > 1 else ""
    return BadItem("net-syntax", f"Expected something like {example}, but found {found}.{hint}")


def _count(digits: str) -> int:
    if len(digits) > 20 or (count := int(digits)) > MAX_TOKENS:
        raise BadItem("net-limit", f"{quoted(digits)} is over the limit of {MAX_TOKENS:,} tokens.")
    return count
