"""The settings in the client's section `lo`."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from lo_lsp.semantics.budget import MOST_SECONDS, Budget
from lo_lsp.syntax.printer import SPELLINGS, Spelling

SECTION = "lo"


def _is_number(value: object, low: float, high: float) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and low <= value <= high


def _is_codes(value: object) -> bool:
    # Lua has one empty table, which Neovim may send as an object.
    return value == {} or (isinstance(value, list) and all(isinstance(v, str) for v in value))


_VALID: dict[str, tuple[Callable[[object], bool], str]] = {
    "checkOn": (lambda value: value in ("type", "save", "demand"), '"type", "save" or "demand"'),
    "timeout": (lambda value: _is_number(value, 0.001, MOST_SECONDS), "a number of seconds"),
    "memory": (lambda value: _is_number(value, 1, 2**30), "a number of megabytes"),
    "disabledLints": (_is_codes, "a list of diagnostic codes"),
    "spelling": (lambda value: value in ("keep", *SPELLINGS), '"keep", "ascii" or "unicode"'),
}


@dataclass(frozen=True, slots=True)
class Settings:
    check_on: str = "type"
    budget: Budget = field(default_factory=Budget)
    disabled_lints: frozenset[str] = frozenset()
    spelling: Spelling | None = None


def read_settings(section: Mapping[str, Any]) -> tuple[Settings, list[str]]:
    """The settings, with the default for any that is wrong, and a message for each such."""
    given = {key: section[key] for key in _VALID if section.get(key) is not None}
    good = {key: value for key, value in given.items() if _VALID[key][0](value)}
    complaints = [
        f"The setting {SECTION}.{key} must be {_VALID[key][1]}, so its default is used."
        for key in given
        if key not in good
    ]
    default = Settings()
    seconds = good.get("timeout", default.budget.seconds)
    settings = Settings(
        check_on=good.get("checkOn", default.check_on),
        budget=Budget(seconds, int(good.get("memory", default.budget.megabytes))),
        disabled_lints=frozenset(good.get("disabledLints", ())),
        spelling=SPELLINGS.get(good.get("spelling", "keep")),
    )
    return settings, complaints
