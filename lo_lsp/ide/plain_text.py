"""Our own Markdown as plain text, for whoever cannot show the markup."""

from __future__ import annotations

import re

_MARKUP = re.compile(
    r"""
      ^(?P<fence>`{3,})\w*\n (?P<block>.*?) \n(?P=fence)$
    | (?P<ticks>`+)(?!`) (?P<code>.+?) (?<!`)(?P=ticks)(?!`)
    | \[ (?P<link>[^\[\]]+) \] \( [^()\s]+ \)
    | \*\*
    | ^---\n\n
    """,
    re.MULTILINE | re.DOTALL | re.VERBOSE,
)


def plain_text(markdown: str) -> str:
    """Users' text stands in code, or has no markup in it, so it comes through unchanged."""
    return _MARKUP.sub(_content, markdown)


def _content(found: re.Match[str]) -> str:
    if found["link"]:
        return plain_text(found["link"])
    if (code := found["code"]) and code[0] == code[-1] == " ":
        return code[1:-1]  # The spaces kept a backtick in it from the fence.
    return code or found["block"] or ""
