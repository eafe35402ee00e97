"""Time lo-lsp and other checkers on a folder of mist nets, each run a whole process. Linux only.

python benchmarks/nets.py FOLDER --verdicts verdicts.tsv --peer mist='mist --backward {}'
python benchmarks/nets.py --tokens 25000 50000 100000 --baseline OTHER/bin/lo-lsp
"""

from __future__ import annotations

import argparse
import csv
import json
import os
import re
import resource
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

DECIDED = ("provable", "unprovable")


class Tool(NamedTuple):
    name: str
    command: list[str]
    """`{}` stands for the net."""
    verdict_of: Callable[[str], str]


class Run(NamedTuple):
    net: str
    tool: str
    verdict: str
    """One of `DECIDED`, or `unknown`, `timeout` or `failed`."""
    seconds: float
    megabytes: float


def own_verdict(output: str) -> str:
    try:
        return str(json.loads(output)["files"][0]["goals"][0]["verdict"])
    except (ValueError, LookupError):
        return "failed"


def peer_verdict(output: str) -> str:
    """The last `safe` or `unsafe` that the peer printed."""
    words = re.findall(r"\b(?:un)?safe\b", output.lower())
    return {"unsafe": "provable", "safe": "unprovable"}[words[-1]] if words else "failed"


def peer(argument: str) -> Tool:
    name, _, command = argument.partition("=")
    if "{}" not in command:
        raise argparse.ArgumentTypeError("expected NAME='COMMAND {}'")
    words = shlex.split(command)
    if shutil.which(words[0]) is None:
        raise argparse.ArgumentTypeError(f"cannot run {words[0]}")
    return Tool(name, words, peer_verdict)


def measure(tool: Tool, net: Path, timeout: float, gigabytes: float) -> Run:
    command = [word.replace("{}", str(net)) for word in tool.command]
    with tempfile.TemporaryFile("w+", errors="replace") as output:
        started = time.perf_counter()
        process = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        with suppress(ProcessLookupError):
            resource.prlimit(process.pid, resource.RLIMIT_AS, (int(gigabytes * 2**30),) * 2)
        killer = threading.Timer(timeout, os.killpg, (process.pid, signal.SIGKILL))
        killer.start()
        # Not reaped until the end, so that the id cannot pass to another process meanwhile.
        os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
        seconds = time.perf_counter() - started
        killer.cancel()
        killer.join()
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)  # Whatever it left running.
        _, process.returncode, usage = os.wait4(process.pid, 0)
        output.seek(0)
        printed = output.read().replace(net.name, "")
    verdict = "timeout" if seconds >= timeout else tool.verdict_of(printed)
    run = Run(net.name, tool.name, verdict, round(seconds, 3), round(usage.ru_maxrss / 1024, 1))
    print(*run, sep="\t", file=sys.stderr)
    return run


def known_verdicts(path: Path) -> dict[str, str]:
    with path.open(newline="", encoding="utf-8-sig") as stream:
        rows = csv.DictReader(stream, delimiter="\t")
        return {row["net"]: row["verdict"] for row in rows if row["verdict"] in DECIDED}


def is_wrong(run: Run, known: dict[str, str]) -> bool:
    return run.verdict in DECIDED and known.get(run.net, run.verdict) != run.verdict


def summary(runs: Sequence[Run], known: dict[str, str], timeout: float) -> str:
    """A Markdown table. A wrong answer counts as undecided, and an undecided net as the limit."""
    lines = ["| tool | decided | wrong | within 1 s | total | peak memory |", "|---" * 6 + "|"]
    for tool in dict.fromkeys(run.tool for run in runs):
        own = [run for run in runs if run.tool == tool]
        right = [run.seconds for run in own if run.verdict in DECIDED and not is_wrong(run, known)]
        cells = [
            tool,
            f"{len(right)} of {len(own)}",
            str(sum(is_wrong(run, known) for run in own)) if known else "not checked",
            str(sum(seconds <= 1 for seconds in right)),
            f"{sum(right) + timeout * (len(own) - len(right)):.1f} s",
            f"{max(run.megabytes for run in own):.0f} MB",
        ]
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


def disputes(runs: Sequence[Run], known: dict[str, str]) -> list[str]:
    """The nets on which two tools, or a tool and the known verdict, disagree."""
    answers = {(run.net, run.verdict) for run in runs} | known.items()
    return sorted({net for net, _ in answers if all((net, each) in answers for each in DECIDED)})


def parser() -> argparse.ArgumentParser:
    options = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    add = options.add_argument
    add("folder", type=Path, nargs="?", help="holds the .spec files")
    add("--tokens", type=int, nargs="+", default=[], metavar="N", help="nets that move so many")
    add("--baseline", metavar="EXECUTABLE", help="another lo-lsp, to run as a peer")
    add("--verdicts", type=Path, metavar="TSV", help="with the columns `net` and `verdict`")
    add("--timeout", type=float, default=10, metavar="SECONDS", help="for each run (10)")
    add("--memory", type=float, default=6, metavar="GB", help="address space for each run (6)")
    add("--jobs", type=int, default=1, metavar="N", help="runs at a time (1)")
    add("--peer", type=peer, action="append", default=[], metavar="NAME='COMMAND {}'")
    add("--tsv", type=Path, metavar="FILE", help="save a line for each run")
    return options


def draining(tokens: int, folder: Path) -> Path:
    """A net in which one rule must move all the tokens."""
    path = folder / f"drain-{tokens}.spec"
    rule = "a >= 1 -> a' = a - 1, b' = b + 1;"
    path.write_text(f"vars a b rules {rule} init a = {tokens}, b = 0 target b >= {tokens}", "utf-8")
    return path


def main(scratch: Path) -> int:
    options = parser().parse_args()
    nets = sorted(options.folder.glob("*.spec")) if options.folder else []
    nets += [draining(tokens, scratch) for tokens in options.tokens]
    if not nets:
        parser().error("give a folder that holds .spec files, or --tokens")
    known = known_verdicts(options.verdicts) if options.verdicts else {}
    check = ["check", "--format", "json", "--timeout", str(options.timeout), "{}"]
    own = {"lo-lsp": str(Path(sys.executable).with_name("lo-lsp")), "baseline": options.baseline}
    tools = [Tool(name, [path, *check], own_verdict) for name, path in own.items() if path]
    tools += options.peer
    # The tools take turns on each net, so that a busy spell on the machine slows them alike.
    jobs = [(tool, net, options.timeout, options.memory) for net in nets for tool in tools]
    with ThreadPoolExecutor(options.jobs) as pool:
        runs = list(pool.map(lambda job: measure(*job), jobs))
    print(summary(runs, known, options.timeout))
    for net in (disputed := disputes(runs, known)):
        print(f"The verdicts on {net} disagree.")
    if options.tsv:
        with options.tsv.open("w", newline="", encoding="utf-8") as stream:
            csv.writer(stream, delimiter="\t", lineterminator="\n").writerows([Run._fields, *runs])
    return 1 if disputed else 0


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as made:
        sys.exit(main(Path(made)))
