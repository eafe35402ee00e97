"""How large a spec may be. Each limit is far above real use, and keeps time and memory in hand."""

MAX_CHARACTERS = 8_000_000
MAX_STATEMENTS = 200_000
MAX_STATEMENT_TOKENS = 500_000
MAX_NAME_LENGTH = 10_000
MAX_NESTING = 100
"""Of parentheses and `forall`s together, so that code may recurse over a formula."""
MAX_COUNT = 1_000_000_000
MAX_ERRORS = 100
"""Shown for one file."""


class TooLarge(Exception):
    """The text is past a limit on the whole file. The argument says which, to the user."""
