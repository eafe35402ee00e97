"""Where a diagnostic's page of the manual is. The wheel carries it, so links work offline."""

from __future__ import annotations

from functools import cache
from pathlib import Path


def link_for(code: str) -> str:
    return f"{_page()}#{code}"


@cache
def _page() -> str:
    here = Path(__file__).resolve().parent
    installed = here / "diagnostics.md"
    return (installed if installed.exists() else here.parents[1] / "docs" / installed.name).as_uri()
