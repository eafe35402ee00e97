"""`lo-lsp simulate`."""

import json
import os
import subprocess
import sys

import pytest

from tests.specs import DATA, FIXED_LOCK, FLAWED_LOCK


def test_the_first_run_that_breaks_a_property_is_shown_without_its_idle_steps(lo_lsp):
    status, out, _ = lo_lsp("simulate", "a.lo", files={"a.lo": FLAWED_LOCK})
    assert status == 1
    assert "breaks property `mutex`; it comes down to 8 steps" in out
    assert "✗ mutex" in out


def test_with_no_such_run_it_counts_and_promises_nothing(lo_lsp):
    spec = "r: a o- b. dead: z o- a. bad: z o- top. reachable yes: b. reachable no: z. goal a."
    status, out, _ = lo_lsp("simulate", "a.lo", "--runs", "3", files={"a.lo": spec})
    assert status == 0
    assert "safe" not in out
    assert out.splitlines()[1:] == [
        "  r     fired 3 times",
        "  dead  never fired",
        "  yes   met in 3 runs",
        "  no    never met",
        "  3 runs ended early, with no step to take.",
    ]


def test_itf_is_the_run_that_breaks_or_else_the_longest(lo_lsp):
    files = {"flawed.lo": FLAWED_LOCK, "fixed.lo": FIXED_LOCK}
    status, out, _ = lo_lsp("simulate", "flawed.lo", "--format", "itf", files=files)
    assert (status, len(json.loads(out)["states"])) == (1, 9)
    status, out, _ = lo_lsp("simulate", "fixed.lo", "--format", "itf", "--steps", "5")
    assert (status, len(json.loads(out)["states"])) == (0, 6)


@pytest.mark.parametrize(
    ("spec", "flags"),
    [("a o- ", ()), ("prove a.", ()), ("goal a.", ("--runs", "0")), ("goal a.", ("--seed", "x"))],
)
def test_bad_input(lo_lsp, spec, flags):
    status, out, err = lo_lsp("simulate", "a.lo", *flags, files={"a.lo": spec})
    assert (status, out, bool(err)) == (2, "", True)


def test_the_seed_alone_decides_the_runs():
    def output(seed, hash_seed):
        spec = DATA / "protocols/conditions/paxos.lo"
        command = [sys.executable, "-m", "lo_lsp", "simulate", spec, "--runs=5", f"--seed={seed}"]
        environment = {**os.environ, "PYTHONHASHSEED": hash_seed}
        return subprocess.run(command, env=environment, capture_output=True, check=True).stdout

    assert output(7, "1") == output(7, "2") != output(8, "1")
