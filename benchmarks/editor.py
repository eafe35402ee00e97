"""Latency through the real LSP stream: python benchmarks/editor.py"""

from __future__ import annotations

import random
import statistics
import time
from collections.abc import Iterator
from pathlib import Path

from lsp_stream import Buffer, Stream
from parsing import spec_text

ROOT = Path(__file__).parents[1]
LOCK = (ROOT / "examples" / "lock_1_flawed.lo").read_text(encoding="utf-8")
ENDLESS = (ROOT / "tests" / "data" / "slow" / "endless.lo").read_text(encoding="utf-8")
SAMPLES = 200
SECONDS_BETWEEN_KEYS = 0.08


def keystroke_to_verdict(stream: Stream) -> Iterator[float]:
    """Each edit flips the verdict and is a program not seen before, so none is remembered.

    The next comes while the fixes for the last are still being worked out.
    """
    lock = Buffer(stream, LOCK, "untitled:lock")
    lock.rest()
    line = next(n for n, text in enumerate(LOCK.splitlines()) if text.startswith("add_resource"))
    for number in range(SAMPLES):
        fresh = "" if number % 2 else "forall X. "
        started = time.perf_counter()
        lock.edit(
            line, 0, 999, f"add_resource: init o- init | log{number} | {fresh}m(X, unlocked)."
        )
        assert lock.verdict()["state"] == ("failed" if number % 2 else "passed")
        yield time.perf_counter() - started


def keystroke_to_syntax(stream: Stream, clauses: int) -> Iterator[float]:
    """Keys break a random statement and mend it, at the pace of a fast typist."""
    spec, choices = Buffer(stream, spec_text(clauses)), random.Random(0)
    spec.news("lo/status")
    for number in range(SAMPLES):
        breaks = number % 2 == 0
        if breaks:
            line = choices.randrange(clauses)
        time.sleep(SECONDS_BETWEEN_KEYS)
        started = time.perf_counter()
        spec.edit(line, 2, 2 if breaks else 3, "(" if breaks else "")
        found = spec.news("textDocument/publishDiagnostics")["diagnostics"]
        yield time.perf_counter() - started
        assert breaks <= any(each["severity"] == 1 for each in found)
    stream.notify("textDocument/didClose", textDocument={"uri": spec.uri})


def hover_while_checking(stream: Stream) -> Iterator[float]:
    spec = Buffer(stream, ENDLESS, "untitled:endless")
    time.sleep(1)
    for number in range(SAMPLES):
        time.sleep(0.01)
        started = time.perf_counter()
        position = {"line": number % 6, "character": 1}
        assert stream.request(
            "textDocument/hover", textDocument={"uri": spec.uri}, position=position
        )
        yield time.perf_counter() - started
    lenses = stream.request("textDocument/codeLens", textDocument={"uri": spec.uri})
    assert lenses[0]["command"]["title"].startswith("checking")


def searches_for_comments_and_undo(stream: Stream) -> int:
    """A search always starts with the state `checking`."""
    lock, searches = Buffer(stream, LOCK, "untitled:comments"), 0
    lock.rest()
    for _ in range(SAMPLES // 4):
        for end, text in ((0, "% A note."), (0, "\n"), (0, "("), (1, "")):
            lock.edit(0, 0, end, text)
            searches += lock.news("lo/status")["state"] == "checking"
    return searches


def main() -> None:
    stream = Stream()
    stream.start()
    stream.configure(timeout=600)
    print("| ms | median | p95 |\n|---|---|---|")
    for name, samples in (
        ("last keystroke to verdict on the lock", keystroke_to_verdict(stream)),
        ("keystroke to syntax diagnostics, 500 clauses", keystroke_to_syntax(stream, 500)),
        ("keystroke to syntax diagnostics, 5,000 clauses", keystroke_to_syntax(stream, 5000)),
        ("hover while a long check runs", hover_while_checking(stream)),
    ):
        times = [seconds * 1000 for seconds in samples]
        median, p95 = statistics.median(times), statistics.quantiles(times, n=20)[-1]
        print(f"| {name} | {median:.1f} | {p95:.1f} |")
    searches = searches_for_comments_and_undo(stream)
    print(f"\nSearches for {SAMPLES} edits of comments and layout, and undos: {searches}.")
    stream.close()


if __name__ == "__main__":
    main()
