"""On small programs the first search always wins, so tests put each of the others first in turn."""

from contextlib import contextmanager

import pytest

from lo_lsp.semantics.search import race

SEARCHES = {
    "as shipped": {},
    "backward": {
        "RULES_FOR_SHORTEST": -1,
        "FORWARD_HEAD_START_A_RULE": -2000,
        "TICKS_BEFORE_GUESSING": 100_000,
    },
    "forward": {"RULES_FOR_SHORTEST": -1, "FORWARD_HEAD_START_A_RULE": 500},
    "guessing": {"RULES_FOR_SHORTEST": -1, "TICKS_BEFORE_GUESSING": -20_000},
    "few names": {
        "RULES_FOR_SHORTEST": -1,
        "FEW_NAMES_WEIGHT": 10**6,
        "FORWARD_HEAD_START_A_RULE": -1,
    },
}


@contextmanager
def first(search):
    with pytest.MonkeyPatch.context() as patch:
        for name, value in SEARCHES[search].items():
            patch.setattr(race, name, value)
        yield
