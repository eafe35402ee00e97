"""The manual's page of diagnostics. The wheel carries it, so links to it work offline."""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

_ENTRY = re.compile(r"^## ([a-z-]+)\n\n((\w+).*?)\s*(?=^#+ |\Z)", re.MULTILINE | re.DOTALL)


class Entry(NamedTuple):
    markdown: str
    severity: str
    """The word that it starts with."""


def link_for(code: str) -> str:
    return f"{_page().as_uri()}#{code}"


@cache
def entries() -> dict[str, Entry]:
    found = _ENTRY.findall(_page().read_text(encoding="utf-8"))
    return {code: Entry(markdown, first.lower()) for code, markdown, first in found}


@cache
def _page() -> Path:
    here = Path(__file__).resolve().parent
    installed = here / "diagnostics.md"
    return installed if installed.exists() else here.parents[1] / "docs" / installed.name
