"""The race of the searches that apply to a question."""

from __future__ import annotations

from dataclasses import replace
from importlib import import_module
from typing import cast

from lo_lsp.semantics.budget import past_limit
from lo_lsp.semantics.search.question import Answer, Question
from lo_lsp.semantics.search.runs.shorten import shorten
from lo_lsp.semantics.search.table import SEARCHES, Search
from lo_lsp.semantics.search.tasks import Entrant, Task, race

NO_CERTIFICATE = "the search found no run, and no checkable reason why there is none"


def decide(question: Question) -> Task[Answer]:
    answer = yield from first_answer(question)
    if answer is None:
        raise past_limit(NO_CERTIFICATE)
    if isinstance(answer, list):
        return shorten(question.system.start, answer, question.meter)
    return answer


def refute_with_top(question: Question) -> Task[Answer | None]:
    """What no state holds, no state is exactly."""
    targets = [replace(target, exact=False) for target in question.targets]
    answer = yield from first_answer(replace(question, targets=targets, shortest=False))
    return answer if isinstance(answer, tuple) else None


def first_answer(question: Question) -> Task[Answer | None]:
    if not question.live:
        return question.trivial_closure
    size = len(question.system.rules)
    entrants = [
        Entrant(_run(search, question), search.weight, search.delay + search.delay_a_rule * size)
        for search in SEARCHES.values()
        if search.applies(question.features)
    ]
    return (yield from race(entrants, question.meter))


def _run(search: Search, question: Question) -> Task[Answer | None]:
    module, _, function = search.entry.rpartition(".")
    run = getattr(import_module(f"{__package__}.{module}"), function)
    return cast("Answer | None", (yield from run(question)))
