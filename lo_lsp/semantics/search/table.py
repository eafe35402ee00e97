"""The searches that race, and what each can take. A new search is a folder and a row."""

from __future__ import annotations

from typing import NamedTuple

from lo_lsp.semantics.search.features import Feature

PLAIN, BRANCHES, ONE = Feature.PLAIN, Feature.BRANCHES, Feature.ONE
VARIABLES, FUNCTIONS, CONDITIONS = Feature.VARIABLES, Feature.FUNCTIONS, Feature.CONDITIONS
PERSISTENT, NO = Feature.PERSISTENT, Feature.NO_IN_RULE | Feature.NO_IN_TARGET


class Search(NamedTuple):
    entry: str
    """Its module under `search` and its function. It is imported when its first turn comes."""
    takes: Feature
    needs: Feature = Feature.NONE
    """It runs only if the question has one of these, when there are any."""
    weight: float = 1
    """Its share of the ticks."""
    delay: int = 0
    """It joins once the others have had this many ticks, and `delay_a_rule` more for each rule."""
    delay_a_rule: int = 0

    def applies(self, features: Feature) -> bool:
        return features in self.takes and (not self.needs or bool(features & self.needs))


OPENING = 12_000
"""The ticks that the search for a shortest trace has to itself."""
LP_SETUP = 5
"""About the ticks that a rule costs in setting up the LP. Many bugs lie nearer than that."""

SEARCHES = {
    "shortest": Search("backward.search.shortest", PLAIN & ~ONE, delay=-OPENING),
    "forward": Search("forward.search.search", PLAIN | CONDITIONS),
    "packed": Search("forward.packed.search", PERSISTENT | NO, weight=8, delay=2_000, delay_a_rule=LP_SETUP),
    "backward": Search("backward.search.search", PLAIN, delay_a_rule=LP_SETUP),
    # With `&`, a state that some path reaches need not be in any proof.
    "guessing": Search(
        "backward.guessing.search", VARIABLES | FUNCTIONS, delay=10_000, delay_a_rule=LP_SETUP
    ),
    "few names": Search(
        "unfolding.few_names.search", VARIABLES | FUNCTIONS, VARIABLES, 2, delay_a_rule=LP_SETUP
    ),
    "finite": Search("unfolding.finite.search", PLAIN | CONDITIONS, VARIABLES, 12),
    "horn": Search("horn.search.search", ~ONE, FUNCTIONS, 4, -10_000),
    "conditional": Search("conditional.search.search", PLAIN | CONDITIONS, CONDITIONS, 3),
    "one as top": Search("race.refute_with_top", PLAIN | CONDITIONS, ONE),
    "state equation": Search("linear.state_equation.search", PLAIN, ONE),
    "turned net": Search("backward.turned.search", PLAIN, ONE, 8),
}
