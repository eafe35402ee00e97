"""The specs in a folder."""

from __future__ import annotations

import os
from collections.abc import Iterator
from itertools import filterfalse
from pathlib import Path

_SKIPPED = ("node_modules", "__pycache__")


def files_in(folder: Path, suffixes: tuple[str, ...]) -> Iterator[Path]:
    """In a steady order. Links to folders are not followed."""
    pending = [folder]
    while pending:
        folders, files = listing(pending.pop(), suffixes)
        pending += filterfalse(os.path.islink, reversed(folders))
        yield from files


def listing(folder: Path, suffixes: tuple[str, ...]) -> tuple[list[Path], list[Path]]:
    """Its folders and its specs, less what is hidden and what package managers installed."""
    _, folders, files = next(os.walk(folder), ("", [], []))
    specs = (path for path in _shown(folder, files) if path.suffix.lower() in suffixes)
    return _shown(folder, folders), list(filter(os.path.isfile, specs))


def _shown(folder: Path, names: list[str]) -> list[Path]:
    return [folder / n for n in sorted(names) if not n.startswith(".") and n not in _SKIPPED]


def repository_of(folder: Path) -> Path | None:
    """The nearest folder, from this one up, that is the top of a git checkout."""
    marked = (each for each in (folder, *folder.parents) if os.path.lexists(each / ".git"))
    return next(marked, None)
