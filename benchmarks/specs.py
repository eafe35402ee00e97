"""First-order specs, beside an earlier release: python benchmarks/specs.py [FILE_OR_FOLDER...]"""

from __future__ import annotations

import argparse
import json
import os
import shlex
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

DATA = Path(__file__).parents[1] / "tests" / "data"
SPECS = [
    *sorted(DATA.glob("conformance/lock_f*.lo")),
    DATA / "specs",
    *sorted(DATA.glob("protocols/*")),
]
RUNS = 5
SLOW_SECONDS = 2.5
"""A spec that takes longer is run only once."""

# It runs under each release's own Python, and finds that release's engine from its public API.
WARM = """
import functools, gc, statistics, sys, time
import lo_lsp, lo_lsp.api, lo_lsp.tuning
lo_lsp.tuning.tune_process()
program = lo_lsp.parse(open(sys.argv[1], encoding="utf-8").read())._spec.program
times = []
for _ in range(int(sys.argv[2]) + 1):
    for each in gc.get_objects():
        if isinstance(each, functools._lru_cache_wrapper):
            each.cache_clear()
    started = time.perf_counter()
    sys.modules["lo_lsp.ide.batch"].check(program, lo_lsp.api._meter(10, 1024))
    times.append(time.perf_counter() - started)
print(statistics.median(times[1:]) * 1000)
"""


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: bytes


def run(command: list[str]) -> Run:
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        usage = os.wait4(process.pid, 0)[2]
    return Run(time.perf_counter() - started, usage.ru_maxrss / 1024, output)


def cells(runs: list[Run], python: Path, path: Path, expected: list[str] | None) -> list[str]:
    """The verdicts, the whole process in seconds and megabytes, and the warm milliseconds."""
    verdicts = [goal["verdict"] for goal in json.loads(runs[0].output)["files"][0]["goals"]]
    if not verdicts:
        return ["not read", "", "", ""]
    wrong = any(
        got not in ("unknown", want) for got, want in zip(verdicts, expected or (), strict=False)
    )
    seconds = statistics.median(each.seconds for each in runs)
    warm = (
        run([str(python), "-P", "-c", WARM, str(path), str(RUNS)]).output if len(runs) > 1 else b""
    )
    return [
        ", ".join(verdicts) + (" (WRONG)" if wrong else ""),
        f"{seconds:.2f}",
        f"{max(each.megabytes for each in runs):.0f}",
        f"{float(warm):.1f}" if warm else "",
    ]


def row(path: Path, pythons: list[Path]) -> list[str]:
    answers = path.with_name("expected.json")
    known = json.loads(answers.read_text(encoding="utf-8")) if answers.exists() else {}
    runs: dict[Path, list[Run]] = {python: [] for python in pythons}
    for _ in range(RUNS):  # In turns, so that the machine's moods fall on each alike.
        for python, done in runs.items():
            if not done or done[0].seconds < SLOW_SECONDS:
                done.append(
                    run([str(python.with_name("lo-lsp")), "check", "--format=json", str(path)])
                )
    expected = known.get(path.name, {}).get("verdicts")
    measured = [
        cell for python, done in runs.items() for cell in cells(done, python, path, expected)
    ]
    return [f"{path.parent.name}/{path.stem}", *measured]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, default=SPECS)
    parser.add_argument("--baseline", type=Path, help="the `lo-lsp` in another release's venv")
    parser.add_argument("--peer", action="append", default=[], help="a command to time as well")
    options = parser.parse_args()
    pythons = [
        Path(sys.executable),
        *([options.baseline.with_name("python")] if options.baseline else []),
    ]
    titles = ["verdicts", "`check`, s", "MB", "warm, ms"]
    titles += [f"baseline: {title}" for title in titles if options.baseline]
    print(f"| spec | {' | '.join(titles)} |\n|{'---|' * (1 + len(titles))}")
    for given in options.paths:
        for path in sorted(given.glob("*.lo")) if given.is_dir() else [given]:
            print(f"| {' | '.join(row(path, pythons))} |", flush=True)
    for command in options.peer:
        seconds = statistics.median(run(shlex.split(command)).seconds for _ in range(RUNS))
        print(f"\n`{command}`: {seconds * 1000:.0f} ms")


if __name__ == "__main__":
    main()
