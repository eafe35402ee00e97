"""The benchmark's figures are only as good as its reading of the tools."""

import sys
from pathlib import Path

import pytest

if sys.platform != "linux":
    pytest.skip("the benchmark runs on Linux", allow_module_level=True)

from benchmarks.nets import Run, Tool, disputes, measure, peer_verdict, summary


@pytest.mark.parametrize(
    ("program", "timeout", "verdict"),
    [
        ("print('is it safe?\\nUnsafe')", 60, "provable"),
        ("print('concludes safe')", 60, "unprovable"),
        ("print('cannot read {}')", 60, "failed"),
        ("import time; print('safe', flush=True); time.sleep(600)", 0.2, "timeout"),
    ],
)
def test_a_peers_verdict(program, timeout, verdict):
    tool = Tool("peer", [sys.executable, "-c", program], peer_verdict)
    assert measure(tool, Path("safe.spec"), timeout, 1).verdict == verdict


def test_wrong_and_undecided_nets_cost_the_limit():
    runs = [
        Run("a", "tool", "provable", 0.5, 10),
        Run("b", "tool", "unprovable", 2, 30),
        Run("c", "tool", "unprovable", 0.1, 20),
        Run("d", "tool", "failed", 0.1, 20),
    ]
    known = {"a": "provable", "c": "provable", "d": "provable"}
    assert summary(runs, known, 10).endswith("| tool | 2 of 4 | 1 | 1 | 22.5 s | 30 MB |")
    assert disputes(runs, known) == ["c"]
