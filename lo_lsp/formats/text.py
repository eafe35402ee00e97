"""The one place where files are read, decoded and written."""

from __future__ import annotations

import codecs
import errno
import os
import stat
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

from lo_lsp.formats.errors import FormatError, quoted
from lo_lsp.syntax.source import Span

if TYPE_CHECKING:
    from pathlib import Path  # Slow to import, and reading a file does without it.

MAX_FILE_BYTES = 64 * 2**20

_BOM = "\ufeff"
# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_WIDE = {
    "utf-32-le": codecs.BOM_UTF32_LE,
    "utf-32-be": codecs.BOM_UTF32_BE,
    "utf-16-le": codecs.BOM_UTF16_LE,
    "utf-16-be": codecs.BOM_UTF16_BE,
}
_MARKS = {"utf-8": codecs.BOM_UTF8, **_WIDE}


class Decoded(NamedTuple):
    text: str
    """Without the byte-order mark, and with the line ends as they were."""
    encoding: str = "utf-8"
    bom: str = ""

    def encode(self, text: str) -> bytes:
        """A new text, saved in the same way as this one."""
        return (self.bom + text).encode(self.encoding)


def decode(data: bytes, declared: str | None = None) -> Decoded:
    """Read UTF-8, UTF-16 or UTF-32, or else the encoding that the file declares. Never guess."""
    marked = (name for name, mark in _MARKS.items() if data.startswith(mark))
    encoding = next(marked, None) or _unmarked_wide(data) or _declared(data, declared) or "utf-8"
    try:
        whole = data.decode(encoding)
    except UnicodeDecodeError as error:
        raise _undecodable(data, encoding, error.start) from None
    text = whole.lstrip(_BOM)
    if (nul := text.find("\0")) >= 0:
        message = "This is a NUL character, so the file is not plain text. Save it as UTF-8 text."
        raise FormatError("file-encoding", message, text, Span(nul, nul + 1))
    return Decoded(text, encoding, whole[: len(whole) - len(text)])


def _unmarked_wide(data: bytes) -> str | None:
    """Every format is written mostly in ASCII, which only the right encoding brings out."""
    sample = data[: 2**16]
    if 0 not in sample:
        return None

    def ascii_share(encoding: str) -> float:
        text = sample.decode(encoding, "replace")
        return (len(text.encode("ascii", "ignore")) - text.count("\0")) / len(text)

    best = max(_WIDE, key=ascii_share)
    return best if ascii_share(best) > 0.1 else None


def _declared(data: bytes, name: str | None) -> str | None:
    # A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    if name is None or data.isascii() or name.lower().startswith(("utf", "ucs")):
        return None
    text = data.decode("utf-8", "replace")
    if text.encode() == data:
        problem = "but it was saved as UTF-8. Declare `UTF-8`."
    elif not _is_character_set(name):
        problem = "which is unknown. Save it as UTF-8, and declare that."
    else:
        return name
    message = f"The file declares the encoding {quoted(name)}, {problem}"
    start = max(0, text.find(name))
    raise FormatError("file-encoding", message, text, Span(start, start + len(name)))


def _is_character_set(name: str) -> bool:
    """Python's codecs also include escapes, compressors and the like."""
    try:
        return b"\\u0041".decode(name, "replace") == "\\u0041"
    except (LookupError, ValueError):
        return False


def _undecodable(data: bytes, encoding: str, offset: int) -> FormatError:
    if encoding == "utf-8":
        cause = "The file seems to be in a legacy code page, such as Windows-1252."
    else:
        cause = "The file is damaged, or in another encoding."
    message = f"Byte 0x{data[offset]:02X} is not {encoding.upper()}. {cause} Save it as UTF-8."
    start = len(data[:offset].decode(encoding, "replace").lstrip(_BOM))
    text = data.decode(encoding, "replace").lstrip(_BOM)
    return FormatError("file-encoding", message, text, Span(start, start + 1))


def read_bytes(path: str | Path, limit: int = MAX_FILE_BYTES) -> bytes:
    """Raises `FormatError` for a file that is too large or cannot be opened."""
    try:
        with open(path, "rb") as stream:  # noqa: PTH123
            return read_stream(stream, limit)
    except OSError as error:
        raise FormatError("file-unreadable", f"Cannot read the file: {error.strerror}.") from None


def read_stream(stream: BinaryIO, limit: int = MAX_FILE_BYTES) -> bytes:
    """Stops at the limit, so that an endless pipe is refused too."""
    data = bytearray()
    while chunk := stream.read(2**20):
        data += chunk
        if len(data) > limit:
            message = f"The file is over the limit of {limit / 2**20:g} MiB."
            raise FormatError("file-too-large", message)
    return bytes(data)


def write_atomically(path: str | Path, data: bytes) -> None:
    """Leave the old content or the new, never a part. Raises `OSError`."""
    from pathlib import Path

    try:
        mode = Path(path).stat().st_mode
    except FileNotFoundError:
        mode = None
    if mode is not None and not stat.S_ISREG(mode):  # A pipe or a device must not be replaced.
        Path(path).write_bytes(data)
        return
    if mode is not None and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(path))
    target = Path(path).resolve()
    temporary = target.with_name(f".lo-lsp-{os.urandom(8).hex()}.tmp")
    try:
        with temporary.open("xb") as stream:
            if mode is not None:
                temporary.chmod(stat.S_IMODE(mode))
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)
