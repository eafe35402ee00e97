"""What each connective and keyword means, for someone who knows no linear logic."""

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
        "`forall X. G` (also `∀`) makes a **fresh name** `X`, different from every name so far. "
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
        "`prove G.` **expects a proof**: a check that the model can do something. It is an error "
        "if no run from `G` reaches a property."
    ),
    "invariant": (
        "`invariant H o- top.` says that **no reachable state holds `H`**. It is proved, never "
        "assumed, and it can make the fixpoint smaller."
    ),
}
