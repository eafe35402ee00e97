"""What each connective and keyword means, for someone who knows no linear logic."""

_ORDER = (
    "All values are in **one order**: integers, other constants, compound terms, then fresh names "
    "from oldest to newest. So a fresh name serves as a ticket or a timestamp."
)

MEANINGS = {
    "o-": (
        "`H o- G` (also `⟜`) is a **rule**: when the state holds the atoms of `H`, they may be "
        "replaced by `G`. In the logic it is a linear implication, read from right to left."
    ),
    "|": (
        "`A | B` (par, also `⅋`) puts `A` and `B` **side by side** in one state. Order does not "
        "matter, and copies do: `p | p` is two tokens."
    ),
    "&": (
        "`A & B` (with) **splits the run in two**. Each branch gets its own copy of the rest of "
        "the state, and the goal is provable only if both branches end in a property."
    ),
    "^": "`p^3` is **three copies** of the atom: the same as `p | p | p`.",
    "forall": (
        "`forall X. G` (also `∀`) makes a **fresh name** `X`, later than every value so far. "
        "It reaches as far right as it can. Before a clause's head, it only declares variables."
    ),
    "top": (
        "`top` (also `⊤`) succeeds whatever else the state holds. `H o- top` is a **property**: "
        "every state that holds `H` is unsafe."
    ),
    "bot": (
        "`bot` (also `⊥`) is **nothing**. `H o- bot` removes `H`, and `bot o- G` may add `G` at "
        "any time."
    ),
    "one": (
        "`one` (also `𝟏`) succeeds only when nothing else is left. `H o- one` is a property that "
        "a state breaks by being **exactly** `H`."
    ),
    "goal": (
        "`goal G.` asks for **safety** from the start state `G`. Provable means that an unsafe "
        "state is reachable, which is an error."
    ),
    "prove": (
        "`prove G.` **expects a proof**: a query to the logic program. It is an error if no run "
        "from `G` reaches a property."
    ),
    "invariant": (
        "`invariant H o- top.` says that **no reachable state holds `H`**. It is proved, never "
        "assumed, and it can make the fixpoint smaller."
    ),
    "reachable": (
        "`reachable H.` **expects a run** from some `goal` to a state that holds `H`: a check that "
        "the model is alive. It is an error if there is none."
    ),
    "?": (
        "`?p` (why not) is a **persistent fact**: once made, it stays. A head reads it without "
        "using it up, and two `?` atoms of a head may match the same fact."
    ),
    "when": (
        "`when` gives **conditions** that must all hold: comparisons such as `X != Y`, and `no p`. "
        "Inside a `no` or after an `each`, it narrows the atoms that fit."
    ),
    "no": (
        "`no p(X)` holds when **no such atom** is left once the head's atoms are taken out. A "
        "variable that only the `no` has fits anything, and `no (p(U) when U < T)` narrows it."
    ),
    "each": (
        "`each a o- b` is a **broadcast**: in the same step, every `a` that the head left becomes "
        "`b`. An atom takes the first `each` that it fits, and the body is added afterwards."
    ),
    "=": "`X = Y` holds when both sides are **the same term**.",
    "!=": (
        "`X != Y` (also `≠`) holds when the sides are **different terms**. Without it, two "
        "variables may stand for the same value."
    ),
    "<": f"`X < Y` holds when `X` comes before `Y`. {_ORDER}",
    ">": f"`X > Y` holds when `X` comes after `Y`. {_ORDER}",
    "<=": f"`X <= Y` (also `≤`) holds when `X` is `Y` or comes before it. {_ORDER}",
    ">=": f"`X >= Y` (also `≥`) holds when `X` is `Y` or comes after it. {_ORDER}",
}
