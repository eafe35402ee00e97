"""The specs in a folder."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path

_SKIPPED = ("node_modules", "__pycache__")


def files_in(folder: Path, suffixes: tuple[str, ...]) -> Iterator[Path]:
    """In a steady order, leaving out what is hidden and what package managers installed."""
    for root, folders, files in os.walk(folder):
        folders[:] = sorted(f for f in folders if not f.startswith(".") and f not in _SKIPPED)
        for name in sorted(files):
            path = Path(root, name)
            if not name.startswith(".") and path.suffix.lower() in suffixes and path.is_file():
                yield path
