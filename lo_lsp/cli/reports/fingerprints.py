"""The line hashes by which GitHub knows an alert again after the lines above it have moved.

They are those that its upload action would compute, so it keeps the alerts that it has, and does
not warn of a mismatch.
"""

from __future__ import annotations

import re
from array import array
from collections import Counter
from collections.abc import Collection
from functools import reduce

from lo_lsp.syntax.lines import LINE_END

_WINDOW = 100
_END_OF_FILE = "\uffff"


def line_hashes(text: str, lines: Collection[int]) -> dict[int, str]:
    """By line, from 1: a hash of the next 100 UTF-16 units less blanks, and which such it is."""
    text = re.sub(r"[ \t]+", "", LINE_END.sub("\n", text))
    seen, hashes, start = Counter[bytes](), {}, 0
    for line in range(1, max(lines, default=0) + 1):
        ahead = (text[start : start + _WINDOW] + _END_OF_FILE).ljust(_WINDOW, "\0")
        window = ahead.encode("utf-16", "surrogatepass")[2 : 2 + 2 * _WINDOW]
        seen[window] += 1
        if line in lines:
            value = reduce(lambda sofar, unit: (37 * sofar + unit) % 2**64, array("H", window))
            hashes[line] = f"{value:x}:{seen[window]}"
        start = text.find("\n", start) + 1
    return hashes
