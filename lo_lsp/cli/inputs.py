"""From the paths on a command line to specs."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING

from lo_lsp.cli.status import Status
from lo_lsp.cli.terminal import Terminal, refuse
from lo_lsp.formats.errors import FormatError
from lo_lsp.formats.text import decode, read_bytes, read_stream, write_atomically
from lo_lsp.syntax.libtool import is_libtool_object
from lo_lsp.syntax.limits import MAX_ERRORS
from lo_lsp.syntax.source import Diagnostic, Severity
from lo_lsp.syntax.spec import Spec

if TYPE_CHECKING:
    from pathlib import Path

    from lo_lsp.syntax.document import Document

STANDARD_INPUT = "-"
_MIST_START = re.compile(r"(?:\s|#[^\r\n]*+)*+vars[\s#]")
_XML_START = re.compile(rb"[\s\0\xef\xbb\xbf\xfe\xff]*+<")


@dataclass(frozen=True)
class Input:
    """Without a spec, `errors` say why, and else they are warnings. A net has no document."""

    path: str
    text: str
    spec: Spec | None = None
    document: Document | None = None
    errors: tuple[Diagnostic, ...] = ()

    @property
    def is_bad(self) -> bool:
        return any(error.severity is Severity.ERROR for error in self.errors)


def expanded(paths: list[str], suffixes: tuple[str, ...]) -> Iterator[str]:
    """A folder stands for its specs, less the files of other tools that share their extensions."""
    for path in paths:
        if path != STANDARD_INPUT and os.path.isdir(path):  # noqa: PTH112 - never raises.
            from pathlib import Path  # Slow to import, so only for a folder.

            from lo_lsp.formats.discovery import files_in

            yield from map(str, filter(_is_ours, files_in(Path(path), suffixes)))
        else:
            yield path


def read(path: str) -> bytes:
    return read_stream(sys.stdin.buffer) if path == STANDARD_INPUT else read_bytes(path)


def write(path: str, data: bytes) -> Status:
    try:
        write_atomically(path, data)
    except OSError as error:
        return refuse(f"Cannot write {path}: {error.strerror}.")
    return Status.PASSED


def load(path: str, is_net: bool = False) -> Input:
    """The extension tells the format. A reader is imported only for a file that needs it."""
    suffix = os.path.splitext(path)[1].lower()  # noqa: PTH122
    try:
        data = read(path)
        if suffix == ".pnml" or (suffix not in (".lo", ".spec") and _XML_START.match(data)):
            from lo_lsp.formats.pnml import read_pnml

            spec = read_pnml(data)
            return Input(path, spec.text, spec)
        if suffix == ".spec" or is_net:
            from lo_lsp.formats.mist import read_mist
            from lo_lsp.formats.mist.sections import mist_text

            warnings: list[Diagnostic] = []
            spec = read_mist(mist_text(data), warnings.append)
            return Input(path, spec.text, spec, errors=tuple(warnings[:MAX_ERRORS]))
        text = decode(data).text
    except FormatError as refusal:
        return refused(path, refusal)
    from lo_lsp.syntax.document import Document

    document = Document.parse(text)
    return Input(path, text, document.spec, document, document.errors)


def refused(path: str, refusal: FormatError) -> Input:
    return Input(path, refusal.text, errors=(refusal.diagnostic,))


def complain(source: Input) -> Status:
    Terminal(sys.stderr).diagnostics(source.path, source.text, source.errors)
    return Status.BAD_INPUT


def _is_ours(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as stream:
        start = (
            stream.read(2**16).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff").decode("latin-1")
        )
        if path.suffix.lower() == ".spec":
            return _MIST_START.match(start) is not None
        return not is_libtool_object(start)
    return True  # It will be reported as unreadable.
