"""The entry: variants of Horn resolution race, the likeliest first."""

from __future__ import annotations

from lo_lsp.semantics.logic.formulas import Atom
from lo_lsp.semantics.logic.step import Move
from lo_lsp.semantics.search.horn.abstraction import Abstraction, Variant
from lo_lsp.semantics.search.horn.clauses import Clause
from lo_lsp.semantics.search.horn.firings import Firings
from lo_lsp.semantics.search.horn.habits import Habits
from lo_lsp.semantics.search.horn.kept import Kept
from lo_lsp.semantics.search.horn.resolution import Resolution
from lo_lsp.semantics.search.horn.schedule import Schedule
from lo_lsp.semantics.search.question import Answer, Question
from lo_lsp.semantics.search.tasks import Entrant, Task, race

VARIANTS = {
    Variant(slack=1): 0,
    Variant(identities=False, brief=True, slack=1): 20_000,
    Variant(forgets=False, twins=True): 22_000,
    Variant(loops=False, slack=0): 24_000,
    Variant(forgets=False, loops=False): 45_000,
    Variant(identities=False, sorts=False, loops=False, slack=0): 45_000,
    Variant(brief=True, slack=4): 60_000,
    Variant(identities=False): 60_000,
}
"""Each with the ticks that those before it have to themselves."""
MOST_FALSE_ALARMS = 20
MOST_FOLDINGS = 10


def with_attacker(question: Question) -> Task[Answer | None]:
    """Few other searches get far where anything known can be built on, so this one goes early."""
    return (yield from search(question)) if question.system.derived(Habits).builds else None


def without_attacker(question: Question) -> Task[Answer | None]:
    return None if question.system.derived(Habits).builds else (yield from search(question))


def search(question: Question) -> Task[Answer | None]:
    entrants = [Entrant(_saturate(question, v), delay=delay) for v, delay in VARIANTS.items()]
    return (yield from race(entrants, question.meter))


def _saturate(question: Question, variant: Variant) -> Task[Answer | None]:
    """A derivation that is no run proves nothing, but leaves this variant no proof of safety."""
    abstraction = Abstraction(question, variant)
    resolution = Resolution(question, abstraction)
    false_alarms = 0
    for derivation in resolution.derivations():
        if derivation is not None:
            if question.system.branching:  # One path is no proof.
                return None
            if (run := _run(question, abstraction, resolution.kept, derivation)) is not None:
                return run
            false_alarms += 1
            if false_alarms == MOST_FALSE_ALARMS:
                break
        yield
    return None if false_alarms else (resolution.saturation(),)


def _run(
    question: Question, abstraction: Abstraction, kept: Kept, derivation: Clause
) -> list[Move] | None:
    """A run for the derivation, with as many of its sessions folded into one as will go."""
    work, schedule = Firings(abstraction, kept, question.meter), Schedule(question)

    def run_of(firings: list[Atom]) -> list[Move] | None:
        moves = abstraction.translation.moves(firings, question.names)
        return schedule.run(moves, repeats=1) or schedule.run(moves, repeats=2)

    for firings in work.readings(derivation):
        if (run := run_of(firings)) is None:
            continue
        foldings = work.foldings(firings)
        for _ in range(MOST_FOLDINGS):
            if (fewer := next(foldings, None)) is None:
                break
            if (other := run_of(fewer)) is not None and len(other) < len(run):
                run, foldings = other, work.foldings(fewer)
        return run
    return None
