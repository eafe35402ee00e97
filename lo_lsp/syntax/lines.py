"""Lines end in LF, CRLF or CR, and in nothing else."""

from __future__ import annotations

import re

LINE_END = re.compile(r"\r\n?|\n")
BYTE_ORDER_MARK = "\ufeff"


def before_spaces(text: str, offset: int) -> int:
    while offset and text[offset - 1] in " \t":
        offset -= 1
    return offset


def starts_line(text: str, offset: int) -> bool:
    return offset == 0 or text[offset - 1] in "\r\n" or (offset == 1 and text[0] == BYTE_ORDER_MARK)
