"""Latency through the real LSP stream: python benchmarks/editor.py [--baseline OTHER/lo-lsp]"""

from __future__ import annotations

import argparse
import random
import statistics
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from functools import partial
from itertools import count, islice
from pathlib import Path

from lsp_stream import SERVER, Buffer, Stream
from parsing import spec_text

ROOT = Path(__file__).parents[1]
LOCK = (ROOT / "examples" / "lock_1_flawed.lo").read_text(encoding="utf-8")
SECONDS_BETWEEN_KEYS = 0.08
SECONDS_TO_GIVE_UP = 0.3
MOST_SECONDS_INTO_ADVICE = 0.3
MOST_MISSES = 10
MOST_SECONDS_TO_REPAIR = 10
LONGEST_PLAY = 50

Samples = Iterator[float]
"""Seconds, without end. There are none if the server lacks the feature."""


def data(name: str) -> str:
    return (ROOT / "tests" / "data" / f"{name}.lo").read_text(encoding="utf-8")


def warm(stream: Stream) -> Buffer:
    spec = Buffer(stream, LOCK)
    spec.rest()
    time.sleep(1)  # The worker loads the rest of the engine.
    return spec


def lock_verdict(spec: Buffer, number: int) -> float:
    """The verdict flips, and the program was not seen before, so none is remembered."""
    fresh, started = "" if number % 2 else "forall X. ", time.perf_counter()
    spec.replace(LOCK.replace("init | m(X", f"init | log{number} | {fresh}m(X"))
    assert spec.verdict()["state"] == ("failed" if number % 2 else "passed")
    return time.perf_counter() - started


def keystroke_to_verdict(stream: Stream) -> Samples:
    """Each edit comes while the fixes for the last are still being worked out."""
    return map(partial(lock_verdict, warm(stream)), count())


def keystroke_to_syntax(stream: Stream, clauses: int, is_whole: bool = False) -> Samples:
    """Keys break a random statement and mend it, at the pace of a fast typist."""
    text, choices = spec_text(clauses), random.Random(0)
    spec, lines = Buffer(stream, text), text.splitlines(keepends=True)
    spec.news("lo/status")
    while True:
        line = choices.randrange(clauses)
        broken = "".join(
            [*lines[:line], f"{lines[line][:2]}({lines[line][2:]}", *lines[line + 1 :]]
        )
        for breaks in (True, False):
            time.sleep(SECONDS_BETWEEN_KEYS)
            started = time.perf_counter()
            if is_whole:
                spec.replace(broken if breaks else text)
            else:
                spec.edit(line, 2, 2 if breaks else 3, "(" if breaks else "")
            found = spec.news("textDocument/publishDiagnostics")["diagnostics"]
            yield time.perf_counter() - started
            assert breaks <= any(each["severity"] == 1 for each in found)


def hover_while_checking(stream: Stream) -> Samples:
    stream.configure(timeout=600)
    spec = Buffer(stream, data("slow/endless"))
    time.sleep(1)
    for number in count():
        time.sleep(0.01)
        started = time.perf_counter()
        assert spec.request("hover", position={"line": number % 6, "character": 1})
        yield time.perf_counter() - started
        assert spec.request("codeLens")[0]["command"]["title"].startswith("checking")


def during_advice(stream: Stream, name: str, state: str, until_verdict: bool) -> Samples:
    """Some way into the advice on a spec, a comment is typed, and then it becomes the lock."""
    spec, choices = warm(stream), random.Random(0)
    too_late = 0
    for number in count():
        if too_late == MOST_MISSES:
            return
        stream.configure(timeout=SECONDS_TO_GIVE_UP if state == "unknown" else 60)
        spec.replace(f"idle{number} o- idle{number}.\n{data(name)}")
        if spec.verdict()["state"] != state:
            return
        time.sleep(choices.uniform(0, MOST_SECONDS_INTO_ADVICE))
        started = time.perf_counter()
        spec.edit(1, 0, 0, "%\n")
        too_late = 0 if spec.news("lo/status")["busy"] else too_late + 1
        if not too_late:
            yield lock_verdict(spec, number) if until_verdict else time.perf_counter() - started


def verdict_to_repair(stream: Stream, name: str) -> Samples:
    spec, text = warm(stream), data(name)
    first_property = next(n for n, line in enumerate(text.splitlines()) if "o- top" in line)
    ends = {
        "start": {"line": 0, "character": 0},
        "end": {"line": first_property - 1, "character": 0},
    }
    rules = {"range": ends, "context": {"diagnostics": []}}
    for number in count():
        # An atom that nothing reads makes the program a new one.
        spec.replace(text.replace("\ngoal ", f"\ngoal log{number} | "))
        status, started = spec.verdict(), time.perf_counter()
        if status["state"] != "failed":
            return
        # On a rule, a request is answered at once, with the repairs that would change it.
        while not any(a["title"].startswith("Repair") for a in spec.request("codeAction", **rules)):
            if time.perf_counter() - started > MOST_SECONDS_TO_REPAIR:
                return
            time.sleep(0.02)
        yield time.perf_counter() - started


def play_step(stream: Stream, name: str) -> Samples:
    spec = Buffer(stream, data(name))
    spec.verdict()
    if "error" in stream.response(stream.ask("lo/play", uri=spec.uri, action="start")):
        return
    for number in count(1):
        started = time.perf_counter()
        view = stream.request("lo/play", uri=spec.uri, action="chance")
        yield time.perf_counter() - started
        if not view["choices"] or number % LONGEST_PLAY == 0:
            stream.request("lo/play", uri=spec.uri, action="start")


def searches_for_comments_and_undo(stream: Stream, edits: int) -> int:
    """A search always starts with the state `checking`."""
    lock, searches = warm(stream), 0
    for _ in range(edits // 4):
        for end, text in ((0, "% A note."), (0, "\n"), (0, "("), (1, "")):
            lock.edit(0, 0, end, text)
            searches += lock.news("lo/status")["state"] == "checking"
    return searches


def measures() -> Iterator[tuple[str, int, Callable[[Stream], Samples]]]:
    """Each with its number of samples."""
    yield "last keystroke to verdict on the lock", 200, keystroke_to_verdict
    for size, is_whole in ((500, False), (5000, False), (5000, True)):
        title = f"keystroke to syntax diagnostics, {size:,} clauses{', sent whole' * is_whole}"
        yield title, 200, partial(keystroke_to_syntax, clauses=size, is_whole=is_whole)
    yield "hover while a long check runs", 200, hover_while_checking
    for after, name, state in (
        ("on the flawed German", "protocols/conditions/german_flawed", "failed"),
        ("after an `unknown`", "slow/endless", "unknown"),
    ):
        for what, until_verdict in (("diagnostics", False), ("the lock's verdict", True)):
            measure = partial(during_advice, name=name, state=state, until_verdict=until_verdict)
            yield f"keystroke to {what}, during advice {after}", 40, measure
    for name in ("bakery", "fencing", "mesi", "raft_election"):
        measure = partial(verdict_to_repair, name=f"protocols/conditions/{name}_flawed")
        yield f"verdict to first repair, `{name}_flawed.lo`", 5, measure
    for name in ("conformance/lock_flawed", "protocols/terms/nspk", "protocols/conditions/german"):
        yield f"a step of play, `{Path(name).name}.lo`", 200, partial(play_step, name=name)


def serving(command: Sequence[str]) -> closing[Stream]:
    stream = Stream(command)
    stream.start()
    return closing(stream)


def figures(samples: Samples, most: int) -> str:
    times = [seconds * 1000 for seconds in islice(samples, most)]
    if len(times) < 2:
        return "– | –"
    p95 = statistics.quantiles(times, n=20, method="inclusive")[-1]
    return f"{statistics.median(times):.1f} | {p95:.1f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--baseline", help="another lo-lsp, to measure beside this one")
    parser.add_argument("--only", default="", help="the rows whose titles hold this text")
    parser.add_argument("--samples", type=int, default=200, help="the most for a row")
    options = parser.parse_args()
    servers = [SERVER, *([(options.baseline, "serve")] if options.baseline else [])]
    columns = ["median", "p95", "baseline's median", "baseline's p95"][: 2 * len(servers)]
    print(f"| ms | {' | '.join(columns)} |\n|---|{'---|' * len(columns)}")
    for title, most, measure in measures():
        if options.only in title:
            cells = []
            for command in servers:
                with serving(command) as stream:
                    cells.append(figures(measure(stream), min(most, options.samples)))
            print(f"| {title} | {' | '.join(cells)} |", flush=True)
    with serving(SERVER) as stream:
        searches = searches_for_comments_and_undo(stream, options.samples)
    print(f"\nSearches for {options.samples} edits of comments and layout, and undos: {searches}.")


if __name__ == "__main__":
    main()
