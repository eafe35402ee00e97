"""What a URI stands for, however the editor spells it."""

from __future__ import annotations

import os
import re
from pathlib import Path
from urllib.parse import quote, unquote_to_bytes

from pygls.uris import to_fs_path

_LOCAL = re.compile(r"^file:(?://(?:localhost)?/|/(?!/))([A-Za-z]:)?")


def uri_key(uri: str) -> str:
    """Editors differ in what they percent-encode, and in the case of a Windows drive letter."""
    key = re.sub(r"[^/?#]+", lambda part: quote(_unquoted(part[0]), safe=":"), uri)
    return _LOCAL.sub(lambda start: f"file:///{(start[1] or '').lower()}", key)


def path_of(uri: str) -> Path | None:
    """None for what is not a file of this machine, such as an untitled buffer."""
    key = uri_key(uri)
    if os.name == "nt":
        return Path(name) if (name := to_fs_path(key)) else None
    # By way of bytes, since a file's name need not be UTF-8.
    name = os.fsdecode(_unquoted(key.removeprefix("file://")))
    return Path(name) if key.startswith("file:///") and "\0" not in name else None


def _unquoted(text: str) -> bytes:
    return unquote_to_bytes(text.encode(errors="surrogatepass"))
