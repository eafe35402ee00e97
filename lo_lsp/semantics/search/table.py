"""The searches that race, and what each can take. A new search is a folder and a row."""

from __future__ import annotations

from typing import NamedTuple

from lo_lsp.semantics.search.features import Feature

PLAIN, CONDITIONS, ONE, BRANCHES = Feature.PLAIN, Feature.CONDITIONS, Feature.ONE, Feature.BRANCHES
VARIABLES, NAMES, FUNCTIONS = Feature.VARIABLES, Feature.NAMES, Feature.FUNCTIONS
PERSISTENT, NO_IN_RULE, NO_IN_TARGET = Feature.PERSISTENT, Feature.NO_IN_RULE, Feature.NO_IN_TARGET
ALL, TERMS = PLAIN | CONDITIONS, VARIABLES | NAMES | FUNCTIONS
NETS = ONE | FUNCTIONS | NO_IN_RULE | Feature.EACH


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
    "forward": Search("forward.search.search", ALL),
    "packed": Search(
        "forward.packed.search",
        PERSISTENT | NO_IN_RULE | NO_IN_TARGET,
        weight=8,
        delay=2_000,
        delay_a_rule=LP_SETUP,
    ),
    "backward": Search("backward.search.search", PLAIN, delay_a_rule=LP_SETUP),
    # With `&`, a state that some path reaches need not be in any proof.
    "guessing": Search("backward.guessing.search", TERMS, delay=10_000, delay_a_rule=LP_SETUP),
    "few names": Search("unfolding.few_names.search", TERMS, VARIABLES, 2, delay_a_rule=LP_SETUP),
    "finite": Search("unfolding.finite.search", PLAIN & ~NAMES, VARIABLES, 12),
    "finite, late": Search("unfolding.finite.search", ~NAMES, CONDITIONS, 6, 20_000),
    "horn": Search("horn.search.with_attacker", ~ONE, FUNCTIONS, 4, -10_000),
    "horn, late": Search("horn.search.without_attacker", ~ONE, FUNCTIONS, 2, -2_000),
    "conditional": Search("conditional.search.search", ALL, CONDITIONS, 6, 1_000),
    "timid": Search("conditional.search.timid", ~BRANCHES, CONDITIONS, 36, 20_000),
    "ordered": Search("conditional.search.with_order", PLAIN, NAMES | FUNCTIONS, 10, 3_000),
    "unordered": Search("conditional.search.without_order", PLAIN, NAMES, 1, 30_000),
    "one as top": Search("race.refute_with_top", ALL, ONE),
    "state equation": Search("linear.state_equation.search", ~PERSISTENT, ONE | NO_IN_TARGET),
    "plans": Search("nets.search.search", NETS, weight=2, delay=1000, delay_a_rule=3 * LP_SETUP),
    # No backward search is guided towards a target with `no`.
    "plans first": Search(
        "nets.search.search", NETS | NO_IN_TARGET, NO_IN_TARGET, 4, -1000, -3 * LP_SETUP
    ),
    "turned net": Search("backward.turned.search", PLAIN, ONE, 8),
}
