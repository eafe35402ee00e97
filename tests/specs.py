"""The specs that tests share, and short ways to get from text to results."""

import json
from pathlib import Path

from lo_lsp.semantics.budget import Budget, Meter
from lo_lsp.semantics.verdicts.program import check
from lo_lsp.syntax.document import Document

ROOT = Path(__file__).parents[1]
DATA = ROOT / "tests" / "data"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text_of(name):
    (path,) = DATA.glob(f"*/{name}.lo")
    return path.read_text(encoding="utf-8")


def expectations(folder):
    answers = json.loads((DATA / folder / "expected.json").read_text(encoding="utf-8"))
    return {name.removesuffix(".lo"): answer for name, answer in answers.items()}


def program_of(text):
    document = Document.parse(text)
    assert not document.errors
    return document.spec.program


def meter():
    """With time to spare, so that no test depends on the machine's speed."""
    return Meter(Budget(seconds=120, megabytes=8192))


def report_of(text):
    return check(program_of(text), meter())


def checked(program, effort=60_000):
    """Within so many ticks, for a program whose search may never end."""
    clock = meter()
    report = clock.attempt(effort, lambda: check(program, clock))
    faults = [e.gave_up for e in (*report.outcomes, *report.statuses.values()) if e.gave_up]
    assert not [fault for fault in faults if fault.cause == "fault"]
    return report


def verdicts_of(text):
    return [outcome.verdict for outcome in report_of(text).outcomes]


FLAWED_LOCK = text_of("lock_flawed")
FIXED_LOCK = text_of("lock_fixed")

# A chain of fresh names has no cycle, but the fixpoint would need a fact for each length. It grows
# in the middle too, so the names' ages do not show it either.
ENDLESS = text_of("endless")
