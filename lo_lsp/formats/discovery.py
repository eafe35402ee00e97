"""The specs in a folder."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path

_SKIPPED = ("node_modules", "__pycache__")


def files_in(folder: Path, suffixes: tuple[str, ...]) -> Iterator[Path]:
    """In a steady order. Links to folders are not followed."""
    pending = [folder]
    while pending:
        folders, files = listing(pending.pop(), suffixes)
        pending += [each for each in reversed(folders) if not each.is_symlink()]
        yield from files


def listing(folder: Path, suffixes: tuple[str, ...]) -> tuple[list[Path], list[Path]]:
    """Its folders and its specs, less what is hidden and what package managers installed."""
    _, folders, files = next(os.walk(folder), ("", [], []))
    shown = (folder / name for name in sorted(files) if not name.startswith("."))
    return (
        [folder / name for name in sorted(folders) if name[0] != "." and name not in _SKIPPED],
        # Unlike `Path.is_file`, this never raises.
        [path for path in shown if path.suffix.lower() in suffixes and os.path.isfile(path)],  # noqa: PTH113
    )


def repository_of(folder: Path) -> Path | None:
    """The nearest folder, from this one up, that is the top of a git checkout."""
    marked = (each for each in (folder, *folder.parents) if os.path.lexists(each / ".git"))
    return next(marked, None)
