"""Each case is one that a pruning rule would get wrong without the side condition named."""

import pytest

from tests.semantics.searches import SEARCHES, first
from tests.specs import FLAWED_LOCK, verdicts_of

PUMP = "init o- init | think. "
PROVABLE = {
    "dead clauses: an empty head needs nothing": "bot o- p. p o- top. goal q.",
    "dead clauses: every branch produces": "s o- p & q. p o- r. q o- r. r o- top. goal s.",
    "pumping: a pump's own needs are pumped too": PUMP
    + "init | think^2 o- init | w. w^3 | think o- top. goal init | think.",
    "counting: a variable in a body may be the constant": "s o- m(X). m(a) o- top. goal s.",
    "counting: a variable in a head need not be": "m(X) o- d. m(a) | d o- top. goal m(a) | m(b).",
    "counting: each branch is a rule": "s o- p & p^2. p o- top. goal s.",
    "per name: only a fresh name starts from nothing": FLAWED_LOCK,
    "per name: two variables may be one name": "s o- p(X) | p(Y). p(Z)^2 o- top. goal s.",
    "per name: a variable may be a constant": "s o- p(X) | p(a). p(Z)^2 o- top. goal s.",
    "per name: a constant is no fresh name": "s o- s | p(a). p(X)^2 o- top. goal s.",
    "per name: a fresh name's whole weight counts": "s o- forall N. p(N) | q(N). "
    "q(X) o- p(X). p(X)^2 o- top. goal s.",
    "per name: the start may weigh more than 1": "p(X) o- q(X). q(X)^2 o- top. goal p(a)^2.",
    "exhaustion: function symbols have more values": "s o- p(X). p(f(f(a))) o- top. goal s.",
    "exhaustion: a variable may take a fresh name": "s o- forall N. t | p(N). t o- q(X). "
    "p(X) | q(X) o- top. goal s.",
    "exhaustion: renaming keeps names apart and together": "s o- forall A, B. e(A, B). "
    "s o- forall A. e(A, A). e(X, X) o- top. goal s.",
    "guessing: an unseen state may be reachable": "s o- s | p. p^9 o- q. q | s o- top. goal s.",
    "subsumption: with `one`, fewer atoms are not better": "p | q o- p. p o- one. goal p | q^2.",
}
UNPROVABLE = {
    "pumping: the rule gives back what it reads": "init o- t. t^2 o- top. goal init.",
    "pumping: it can fire at the start": "a o- b. b o- b | t. a | t o- top. goal a.",
    "pumping: no name is pumped before it is made": "init o- init | p(X). "
    "init o- forall N. q(N). p(X) | q(X) o- top. goal init.",
    "pumping: the arguments are distinct": PUMP + "think o- e(X, X). e(a, b) o- top. goal init.",
    "pumping: the arguments are not constants": PUMP + "think o- p(a). p(b) o- top. goal init.",
    "pumping: the arguments are not fresh": PUMP
    + "think o- forall N. p(N). p(X)^2 o- top. goal init.",
    "pumping: the other branch must end too": "s o- (s | t) & stuck. t^2 | s o- top. goal s.",
    "pumping: `one` sees what is left behind": "s o- s | t | u. s | t o- one. goal s.",
    "forward: one branch is no proof": "s o- p & q. p o- top. goal s.",
    "forward: a fresh name is new": "s o- forall N. p(N). p(X) | q(X) o- top. goal s | q(a).",
}


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("case", PROVABLE | UNPROVABLE)
def test_side_condition(case, search):
    with first(search):
        verdicts = verdicts_of((PROVABLE | UNPROVABLE)[case])
    assert verdicts == ["provable" if case in PROVABLE else "unprovable"]
