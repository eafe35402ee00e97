import json
from pathlib import Path

import pytest

from tests.cli.test_check import FILES, NET
from tests.specs import FIXED_LOCK, text_of


def test_fixpoint(lo_lsp):
    found = json.loads(lo_lsp("fixpoint", "safe.lo", "--format", "json", files=FILES).out)
    assert (found["facts"][0], len(found["facts"])) == ("use(X) | use(X)", 12)
    assert (found["steps"], found["complete"]) == (7, True)
    assert lo_lsp("fixpoint", "safe.lo").out.endswith("% 12 facts in 7 steps\n")


def test_an_unfinished_fixpoint_says_so(lo_lsp):
    ran = lo_lsp("fixpoint", "open.lo", "--timeout", "0.1", "--format", "json", files=FILES)
    assert (ran.status, json.loads(ran.out)["complete"]) == (3, False)


def test_there_is_no_fixpoint_with_one(lo_lsp):
    ran = lo_lsp("fixpoint", "a.lo", files={"a.lo": "p o- q.\nq o- one."})
    assert (ran.status, ran.out) == (2, "")
    assert "a.lo:2:1: error[no-fixpoint]: The paper's fixpoint is not defined" in ran.err


@pytest.mark.parametrize("name", ["lock_two_invariants", "lock_flawed", "units", "wrong_invariant"])
def test_a_saved_certificate_is_accepted(lo_lsp, name):
    lo_lsp("check", "a.lo", "--certificate", "a.json", files={"a.lo": text_of(name)})
    ran = lo_lsp("certify", "a.lo", "a.json")
    assert ran.status == 0
    assert all(": accepted: " in line for line in ran.out.splitlines())


def test_a_certificate_is_no_good_for_another_spec(lo_lsp):
    lo_lsp("check", "safe.lo", "--certificate", "c.json", files=FILES)
    assert lo_lsp("certify", "unsafe.lo", "c.json")[:2] == (
        1,
        "goal `init`: rejected: clause 2 breaks a bound\n",
    )
    assert (
        lo_lsp("certify", "more.lo", "c.json", files={"more.lo": FIXED_LOCK + "goal think."}).status
        == 3
    )
    assert lo_lsp("certify", "safe.lo", "safe.lo").status == 2


def test_a_certificate_never_replaces_its_spec(lo_lsp):
    assert lo_lsp("check", "safe.lo", "--certificate", "./safe.lo", files=FILES).status == 2
    assert Path("safe.lo").read_text() == FIXED_LOCK


def test_invariants_can_be_pasted_in(lo_lsp):
    out = lo_lsp("invariants", "safe.lo", files=FILES).out
    assert "(fixpoint 12 → 6 facts)" in out
    assert lo_lsp("check", "a.lo", files={"a.lo": FIXED_LOCK + out}).status == 0
    assert "unsafe" in lo_lsp("invariants", "unsafe.lo").out


@pytest.mark.parametrize(
    ("form", "start"),
    [("text", "   start: init"), ("json", "{"), ("svg", "<svg"), ("latex", "% Needs")],
)
def test_trace(lo_lsp, form, start):
    ran = lo_lsp("trace", "unsafe.lo", "--of", "mutex", "--format", form, files=FILES)
    assert (ran.status, ran.out[: len(start)]) == (0, start)


def test_no_trace(lo_lsp):
    assert lo_lsp("trace", "safe.lo", files=FILES).status == 1
    assert lo_lsp("trace", "safe.lo", "--of", "nothing").status == 2


def test_a_converted_net_gets_the_nets_verdict(lo_lsp):
    converted = lo_lsp("convert", "n.spec", files={"n.spec": NET}).out
    assert (
        lo_lsp("check", "n.lo", files={"n.lo": converted}).status
        == lo_lsp("check", "n.spec").status
        == 1
    )


def test_format_keeps_the_encoding_and_leaves_broken_files_alone(lo_lsp):
    files = {"a.lo": "é  o-  top.\r\n".encode("utf-16"), "b.lo": "p  o-"}
    assert lo_lsp("format", "a.lo", "--check", files=files).status == 1
    assert Path("a.lo").read_bytes() == files["a.lo"]
    assert lo_lsp("format", ".").status == 2
    assert Path("a.lo").read_bytes() == "é o- top.\r\n".encode("utf-16")
    assert Path("b.lo").read_text() == "p  o-"
    assert lo_lsp("format", "a.lo", "--check").status == 0
