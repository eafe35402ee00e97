"""Users' text in Markdown, shown as it was typed."""

from __future__ import annotations

import re

from lo_lsp.ide.wording import fence_for
from lo_lsp.syntax.names import spelled_out


def block(text: str, language: str = "lo") -> str:
    fence = fence_for(text, 3)
    return f"{fence}{language}\n{text}\n{fence}"


def prose(text: str) -> str:
    """A comment as plain text. Any that could be read as markup goes in a block instead.

    Escaping would do for VS Code, but Neovim shows the backslashes.
    """
    shown = "".join(c if c.isprintable() or c in "\n\t" else spelled_out(c) for c in text)
    is_plain = not re.search(
        r"[\\`*_\[\]<>&~|$@#]|://|www\.|^\s*([-+=]|\d+[.)])", shown, re.MULTILINE
    )
    return shown if is_plain else block(shown, "text")


def bullets(sentences: list[str]) -> str:
    return "\n".join(f"- {sentence}" for sentence in sentences)
