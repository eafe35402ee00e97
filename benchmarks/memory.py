"""Memory over a long day of edits: python benchmarks/memory.py"""

from __future__ import annotations

import random
from pathlib import Path

import psutil
from lsp_stream import Buffer, Stream

EXAMPLES = sorted((Path(__file__).parents[1] / "examples").glob("*.lo"))
FILES, EDITS, EDITS_A_ROW = 20, 10_000, 1_000


def megabytes(process: psutil.Process) -> float:
    return process.memory_info().rss / 2**20


def main() -> None:
    """Of every four edits, one is a comment, one breaks the file, and two are new programs."""
    stream, choices = Stream(), random.Random(0)
    stream.start()
    texts = [EXAMPLES[n % len(EXAMPLES)].read_text(encoding="utf-8") for n in range(FILES)]
    files = [Buffer(stream, "\n" + text, f"untitled:{n}") for n, text in enumerate(texts)]
    server = psutil.Process(stream.process.pid)
    print("| edits | server, MB | workers | largest worker, MB |\n|---|---|---|---|")
    for number in range(1, EDITS + 1):
        file = choices.choice(files)
        rule = f"idle{number % 101} o- done{number // 101}."
        file.edit(0, 0, 999, (rule, f"% {rule}", rule[:-3] + "(", rule)[number % 4])
        if number % 4 == 0:
            file.verdict()
            file.request("codeLens")
        else:
            file.news("lo/status")
        if number % EDITS_A_ROW == 0:
            workers = list(map(megabytes, server.children()))
            row = f"{number:,} | {megabytes(server):.0f} | {len(workers)} | {max(workers):.0f}"
            print(f"| {row} |", flush=True)
    stream.close()


if __name__ == "__main__":
    main()
