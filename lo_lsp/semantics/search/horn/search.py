"""The entry: several variants of Horn resolution race, the cheapest first."""

from __future__ import annotations

from lo_lsp.semantics.logic.step import Move
from lo_lsp.semantics.search.horn.clauses import Clause
from lo_lsp.semantics.search.horn.firings import Firings
from lo_lsp.semantics.search.horn.habits import Habits
from lo_lsp.semantics.search.horn.resolution import Resolution, Variant
from lo_lsp.semantics.search.horn.schedule import Schedule
from lo_lsp.semantics.search.horn.translation import Translation
from lo_lsp.semantics.search.question import Answer, Question
from lo_lsp.semantics.search.tasks import Entrant, Task, race

VARIANTS = {
    Variant(): 0,
    Variant(identities=True): 8_000,
    Variant(slack=0): 16_000,
    Variant(identities=True, slack=0): 30_000,
    Variant(slack=1): 40_000,
    Variant(identities=True, forgets=False): 40_000,
}
"""Each with the ticks that those before it have to themselves."""
LONGEST_DERIVATION = 400


def search(question: Question) -> Task[Answer | None]:
    translation = Translation(question.system.start, question.system.all_rules, question.targets)
    entrants = [
        Entrant(_saturate(question, translation, variant), delay=delay)
        for variant, delay in VARIANTS.items()
    ]
    return (yield from race(entrants, question.meter))


def _saturate(
    question: Question, translation: Translation, variant: Variant
) -> Task[Answer | None]:
    resolution = Resolution(question, translation, variant)
    false_alarms = 0
    for derivation in resolution.derivations():
        if derivation is not None:
            if question.system.branching:
                return None
            if (run := _run(question, translation, resolution, derivation)) is not None:
                return run
            false_alarms += 1
            if false_alarms >= (20 if variant.identities else 3):
                break
        yield
    return None if false_alarms else (resolution.saturation(),)


def _run(
    question: Question, translation: Translation, resolution: Resolution, derivation: Clause
) -> list[Move] | None:
    if derivation.origin.steps > LONGEST_DERIVATION:
        return None
    habits = question.system.derived(Habits)
    work = Firings(translation.rules, habits, resolution, question.meter)
    schedule = Schedule(question, translation)
    separate = work.one_a_session(derivation.origin.firings)
    if separate is None:
        return None
    merged = work.one_a_copy(separate)
    for firings in [merged, separate] if merged and merged != separate else [separate]:
        completed = work.completed(firings)
        completed = completed and work.one_a_session(completed)
        for repeats in (1, 2) if completed else ():
            if (run := schedule.run(completed or (), repeats)) is not None:
                return run
    return None
