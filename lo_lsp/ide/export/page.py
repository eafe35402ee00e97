"""What the pictures share: an SVG page, and the measures of its fixed-width text.

They are styled by presentation attributes, which an editor's CSS overrides.
"""

from __future__ import annotations

from collections.abc import Iterable
from unicodedata import east_asian_width

MARGIN, LINE, CHARACTER = 12, 15, 7.3
PAPER, INK, END_FILL = "#ffffff", "#24292f", "#ffd7d5"


def columns(text: str) -> int:
    """In a fixed-width font, where a wide character takes two."""
    return len(text) + (0 if text.isascii() else sum(east_asian_width(c) in "WF" for c in text))


def text_width(text: str) -> int:
    return round(columns(text) * CHARACTER)


def svg_page(width: int, height: int, parts: Iterable[str]) -> str:
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
            f' viewBox="0 0 {width} {height}" font-family="monospace" font-size="12">',
            f'<rect width="{width}" height="{height}" fill="{PAPER}"/>',
            *parts,
            "</svg>",
        ]
    )
