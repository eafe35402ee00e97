"""Random nets reach the same markings by mist's own rules as their programs do by LO's."""

from collections import Counter
from itertools import product
from operator import add, ge

from hypothesis import given
from hypothesis import strategies as st

from lo_lsp.formats.mist import read_mist
from lo_lsp.semantics.logic.formulas import ONE
from lo_lsp.semantics.logic.rules import written_atoms

PLACES = ("a", "b", "init")
MOST_STEPS = 3
MOST_ADDED = 2
"""To the places that start with any number, all together."""


def vectors(low, high):
    return st.tuples(*[st.integers(low, high)] * len(PLACES))


def net_markings(rules, least, is_open):
    extras = product(*[range(MOST_ADDED + 1 if more else 1) for more in is_open])
    found = {tuple(map(add, least, extra)) for extra in extras if sum(extra) <= MOST_ADDED}
    for _ in range(MOST_STEPS):
        fired = [
            tuple(map(add, marking, change))
            for marking, (guard, change) in product(found, rules)
            if all(map(ge, marking, guard))
        ]
        found.update(marking for marking in fired if min(marking) >= 0)
    return found


def program_markings(spec):
    """Those without the control atom. The clauses fire in any order, as often as the net may."""

    def tokens(goal):
        return Counter({copies.atom[0]: copies.count for copies in written_atoms(goal)})

    def with_cost(clause, origin):
        cost = {"t": "steps", "a": "added", "s": "starts"}[origin.label[0]]
        return Counter({atom[0]: count for atom, count in clause.head} | {cost: 1})

    clauses = zip(spec.program.clauses, spec.clauses, strict=True)
    rules = [(with_cost(c, origin), tokens(c.body)) for c, origin in clauses if c.body != ONE]
    allowance = Counter(steps=MOST_STEPS, added=MOST_ADDED, starts=1)
    states, pending = {}, [tokens(spec.program.queries[0].goal) + allowance]
    while pending:
        state = pending.pop()
        if states.setdefault(frozenset(state.items()), state) is state:
            pending += [state - head + body for head, body in rules if head <= state]
    return {tuple(state[p] for p in PLACES) for state in states.values() if not state["init_2"]}


def listed(template, *columns):
    return ", ".join(map(template.format, PLACES, *columns))


@given(st.lists(st.tuples(vectors(0, 2), vectors(-2, 2)), max_size=3), vectors(0, 2), vectors(0, 1))
def test_the_program_reaches_exactly_the_markings_of_the_net(rules, least, is_open):
    update = "{0}' = {0} {1:+}"
    text = "\n".join(
        [
            f"vars {' '.join(PLACES)} rules",
            *(f"{listed('{} >= {}', guard)} -> {listed(update, step)};" for guard, step in rules),
            "init " + listed("{} {} {}", [">=" if more else "=" for more in is_open], least),
            "target " + listed("{} = 0"),
        ]
    )
    assert program_markings(read_mist(text)) == net_markings(rules, least, is_open)
