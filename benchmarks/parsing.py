"""How the time to parse, edit and navigate grows with the file: python benchmarks/parsing.py"""

from __future__ import annotations

import random
import statistics
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from lo_lsp.ide.lints import lint
from lo_lsp.ide.navigation.completion import completions
from lo_lsp.ide.navigation.references import references
from lo_lsp.ide.navigation.semantic_tokens import semantic_tokens
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.source import Span

SIZES = (500, 5_000, 50_000)
KEYSTROKES = 300
REPEATS = 3

FEATURES: dict[str, Callable[[Document, int], object]] = {
    "lint": lambda document, _: lint(document),
    "completion": completions,
    "completion of a prefix": lambda document, offset: completions(document, offset + len("p1")),
    "references": references,
    "semantic tokens": lambda document, _: semantic_tokens(document),
}


def spec_text(clauses: int) -> str:
    choices = random.Random(0)

    def state() -> str:
        arguments = ("", "(X)", "(X, Y)", "(Y, idle)")
        numbers = [choices.randrange(clauses // 5) for _ in range(choices.randint(1, 3))]
        return " | ".join(f"p{number}{arguments[number % 4]}" for number in numbers)

    lines = [f"rule{number}: {state()} o- {state()}.\n" for number in range(clauses)]
    return "".join(lines) + "p0 o- top.\ngoal p4.\n"


def milliseconds(work: Callable[[], object]) -> float:
    """Processor time, which other programs on the machine disturb less than the clock."""
    started = time.process_time()
    result = work()
    elapsed = time.process_time() - started
    del result
    return elapsed * 1000


def time_parse(text: str) -> float:
    return milliseconds(lambda: Document.parse(text).spec)


def keystroke(document: Document, offset: int) -> object:
    return document.edited(Span(offset, offset), "(").errors


def measure(clauses: int) -> dict[str, float]:
    text = spec_text(clauses)
    # A process for each parse, so that none finds the caches warm.
    with ProcessPoolExecutor(max_workers=1, max_tasks_per_child=1) as pool:
        parses = list(pool.map(time_parse, [text] * REPEATS))
    document = Document.parse(text)
    offsets = random.Random(0).sample(range(len(text)), KEYSTROKES)
    edits = [milliseconds(partial(keystroke, document, offset)) for offset in offsets]
    figures = {
        "parse": min(parses),
        "edit and errors, p95": statistics.quantiles(edits, n=20)[-1],
    }
    offset = text.index("o- ", len(text) // 2) + len("o- ")
    for name, feature in FEATURES.items():
        document = Document.parse(text)
        figures[f"{name}, first"] = milliseconds(partial(feature, document, offset))
        document = document.edited(Span(offset, offset), "x")
        figures[f"{name}, after an edit"] = milliseconds(partial(feature, document, offset))
    return figures


def main() -> None:
    columns = [measure(size) for size in SIZES]
    print("| ms |", " | ".join(f"{size:,} clauses" for size in SIZES), "|")
    print("|---" * (len(SIZES) + 1) + "|")
    for row in columns[0]:
        print(f"| {row} |", " | ".join(f"{column[row]:.2f}" for column in columns), "|")
    ratio = columns[-1]["parse"] / columns[-2]["parse"]
    print(f"\nParsing {SIZES[-1]:,} clauses costs {ratio:.1f} times {SIZES[-2]:,}.")


if __name__ == "__main__":
    main()
