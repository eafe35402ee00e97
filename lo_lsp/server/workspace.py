"""Which saved files a workspace has: each once, by its own name if it also has others."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Hashable, Iterable, Iterator
from contextlib import suppress
from itertools import filterfalse
from pathlib import Path
from typing import NamedTuple

from lo_lsp.formats.discovery import listing, repository_of

MOST_FOLDERS = 20_000


class SavedFile(NamedTuple):
    path: Path
    identity: Hashable
    """The same for every path that leads to it."""
    stamp: tuple[int, ...]
    """It changes when the file does."""


def saved_file(path: Path) -> SavedFile | None:
    try:
        found = path.stat()
    except OSError:
        return None
    # Some network file systems give every file the number 0.
    identity = (found.st_dev, found.st_ino) if found.st_ino else path.resolve()
    return SavedFile(path, identity, (found.st_mtime_ns, found.st_ctime_ns, found.st_size))


def guessed_root(spec: Path) -> Path:
    """For an editor that names no folder: the repository, the working folder or the spec's own."""
    with suppress(OSError, RuntimeError):
        home = Path.home()
        for folder in (repository_of(spec.parent), Path.cwd()):
            if folder and folder in spec.parents and folder not in (home, *home.parents):
                return folder
    return spec.parent


def saved_files(roots: Iterable[Path], leaving_out: Iterable[Path]) -> Iterator[list[SavedFile]]:
    """A list for each folder, the nearest first, so that the caller can stop after any."""
    seen = {found.identity for path in leaving_out if (found := saved_file(path))}

    def unseen(paths: Iterable[Path]) -> Iterator[SavedFile]:
        for found in filter(None, map(saved_file, paths)):
            if found.identity not in seen:
                seen.add(found.identity)
                yield found

    folders, linked_folders, linked_files = deque(roots), deque[Path](), list[Path]()
    for _ in range(MOST_FOLDERS):
        if not (folders or linked_folders):
            break
        for folder in unseen([(folders or linked_folders).popleft()]):
            inner, files = listing(folder.path, (".lo",))
            folders += filterfalse(os.path.islink, inner)
            linked_folders += filter(os.path.islink, inner)
            linked_files += filter(os.path.islink, files)
            yield list(unseen(filterfalse(os.path.islink, files)))
    yield list(unseen(linked_files))
