"""First-order specs against the literal fixpoint: python benchmarks/specs.py [FILE_OR_FOLDER...]"""

from __future__ import annotations

import argparse
import json
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

from lo_lsp.semantics.budget import Budget, Meter
from lo_lsp.semantics.verdicts.program import check
from lo_lsp.syntax.document import Document

DATA = Path(__file__).parents[1] / "tests" / "data"
RUNS = 5
BASELINE_SECONDS = 20


def timed(*arguments: str | Path) -> tuple[float, Any]:
    command = [sys.executable, "-m", "lo_lsp", *arguments, "--format", "json"]
    started = time.perf_counter()
    output = subprocess.run(command, capture_output=True, check=False).stdout
    return time.perf_counter() - started, json.loads(output) if output else None


def warm_milliseconds(path: Path) -> float:
    """The search and the kernel alone, as a worker runs them. Nothing is kept between runs."""
    spec = Document.parse(path.read_text(encoding="utf-8")).spec
    assert spec is not None
    times = []
    for _ in range(RUNS + 1):
        started = time.perf_counter()
        check(spec.program, Meter(Budget()))
        times.append(time.perf_counter() - started)
    return statistics.median(times[1:]) * 1000


def row(path: Path, expected: list[str] | None) -> str:
    runs = [timed("check", path) for _ in range(RUNS)]
    verdicts = [goal["verdict"] for goal in runs[0][1]["files"][0]["goals"]]
    seconds, fixpoint = timed("fixpoint", path, "--timeout", str(BASELINE_SECONDS))
    baseline = f"{seconds:.2f}" if fixpoint and fixpoint["complete"] else "not finished"
    cells = [
        path.stem,
        ", ".join(verdicts) + (" (WRONG)" if expected not in (None, verdicts) else ""),
        f"{statistics.median(seconds for seconds, _ in runs):.2f}",
        f"{warm_milliseconds(path):.1f}",
        baseline if fixpoint else "not defined",
    ]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    default = [*sorted(DATA.glob("conformance/lock_f*.lo")), DATA / "specs"]
    parser.add_argument("paths", nargs="*", type=Path, default=default)
    print("| spec | verdicts | `check`, s | warm, ms | `fixpoint`, s |\n|---|---|---|---|---|")
    for given in parser.parse_args().paths:
        for path in sorted(given.glob("*.lo")) if given.is_dir() else [given]:
            answers = path.with_name("expected.json")
            expected = json.loads(answers.read_text(encoding="utf-8")) if answers.exists() else {}
            print(row(path, expected.get(path.name, {}).get("verdicts")), flush=True)


if __name__ == "__main__":
    main()
