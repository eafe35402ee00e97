"""The settings `lo.*`, in whichever shape an editor sends them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Any

from lo_lsp.ide.manual import entries
from lo_lsp.ide.wording import code
from lo_lsp.semantics.budget import MOST_SECONDS, Budget
from lo_lsp.syntax.printer import SPELLINGS, Spelling

SECTION = "lo"
_SECTIONS = (SECTION, "lo-lsp", "lo_lsp", "settings")
"""Some editors file a server's settings under its name."""
_OF_THE_CLIENT = ("serverPath", "trace", "traceView")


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


def given_in(sent: object, is_section: bool = False) -> dict[str, Any]:
    """Ours, from `{"lo": {"timeout": 5}}`, `{"lo.timeout": 5}` or `{"timeout": 5}` alike."""
    given: dict[str, Any] = {}
    for key, value in sorted(sent.items()) if isinstance(sent, dict) else ():
        first, dot, rest = key.partition(".")
        if value is None or first in _OF_THE_CLIENT:
            continue
        is_group = isinstance(value, dict) or value == []
        if first.lower() in _SECTIONS and (dot or is_group):
            given |= given_in({rest: value} if dot else value, is_section=first != "settings")
        elif is_section or key in (SECTION, *_VALID):
            given[key] = value
        elif not (dot or is_group) and _guess(key, _VALID):
            given[key] = value  # Misspelt. Any other is taken to be another tool's.
    return given


def read_settings(given: Mapping[str, Any]) -> tuple[Settings, list[str]]:
    """The settings, with the default for any that is wrong, and a message for each fault."""
    good = {key: value for key, value in given.items() if key in _VALID and _VALID[key][0](value)}
    default = Settings()
    seconds = good.get("timeout", default.budget.seconds)
    settings = Settings(
        check_on=good.get("checkOn", default.check_on),
        budget=Budget(seconds, int(good.get("memory", default.budget.megabytes))),
        disabled_lints=frozenset(good.get("disabledLints", ())),
        spelling=SPELLINGS.get(good.get("spelling", "keep")),
    )
    complaints = [_complaint(key) for key in given if key not in good]
    return settings, [*complaints, *_idle_codes(settings.disabled_lints)]


def _complaint(key: str) -> str:
    if key in _VALID:
        return f"The setting {SECTION}.{key} must be {_VALID[key][1]}, so its default is used."
    if key == SECTION:
        return f"The section {SECTION} must be an object that holds settings."
    return f"There is no setting {code(f'{SECTION}.{key}', 60)}.{_guess(key, _VALID)}"


def _idle_codes(disabled: Iterable[str]) -> Iterator[str]:
    for name in sorted(disabled):
        start = f"The setting {SECTION}.disabledLints has {code(name, 60)}"
        if name not in entries():
            yield f"{start}, which is not a diagnostic code.{_guess(name, entries())}"
        elif entries()[name].severity == "error":
            yield f"{start}, but an error cannot be silenced."


def _guess(name: str, known: Iterable[str]) -> str:
    return "".join(f" Did you mean {code(near)}?" for near in get_close_matches(name, known, 1))
