"""On small programs the first search always wins, so tests put each of the others first in turn."""

from contextlib import contextmanager

import pytest

from lo_lsp.semantics.search import table

SEARCHES = [
    "as shipped",
    "forward",
    "backward",
    "guessing",
    "few names",
    "finite",
    "ordered",
    "unordered",
]
HEAD_START = 15_000


@contextmanager
def first(search):
    with pytest.MonkeyPatch.context() as patch:
        if search in table.SEARCHES:
            early = table.SEARCHES[search]._replace(delay=-HEAD_START, delay_a_rule=0)
            patch.setitem(table.SEARCHES, search, early)
        yield
