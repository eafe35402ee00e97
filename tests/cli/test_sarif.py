"""What GitHub documents for a SARIF log."""

import json

import pytest

from lo_lsp.cli.reports import sarif
from lo_lsp.cli.reports.fingerprints import line_hashes
from tests.specs import FLAWED_LOCK

UNSAFE = "bad: p o- top.\ngoal p.\n"


@pytest.fixture
def scan(lo_lsp):
    def scanned(*paths, files=None):
        (run,) = json.loads(lo_lsp("check", *paths, "--format", "sarif", files=files).out)["runs"]
        return run

    return scanned


def uris(run):
    return [
        r["locations"][0]["physicalLocation"]["artifactLocation"]["uri"] for r in run["results"]
    ]


def flow(result):
    (thread,) = result["codeFlows"][0]["threadFlows"]
    return [each["location"]["message"]["text"] for each in thread["locations"]]


def test_a_result_has_its_place_its_run_and_no_accidental_link(scan):
    run = scan("my specs", files={"my specs/é.lo": FLAWED_LOCK.replace("mutex", "'[a](b){0}'")})
    (result,) = run["results"]
    assert (result["ruleId"], result["level"]) == ("unsafe-reachable", "error")
    assert uris(run) == ["my%20specs/%C3%A9.lo"]
    assert result["locations"][0]["physicalLocation"]["region"]["startLine"] == 11
    assert r"'\[a\](b){{0}}'" in result["message"]["text"]
    assert len(flow(result)) == 8


def test_every_rule_is_described(scan):
    files = {"a.lo": "goal p. reachable q. p o- forall X. p.", "b.lo": "oops(", "c.pnml": "<"}
    run = scan(*files, "missing.lo", files=files)
    rules = {rule["id"]: rule for rule in run["tool"]["driver"]["rules"]}
    assert rules.keys() == {result["ruleId"] for result in run["results"]}
    assert {"not-reachable", "unused-forall", "xml-syntax", "file-unreadable"} <= rules.keys()
    for rule in rules.values():
        assert all(rule[key]["text"] for key in ("shortDescription", "fullDescription", "help"))
        assert len(rule["fullDescription"]["text"]) <= 1000
        assert ".md" not in rule["help"]["markdown"]
    assert rules["not-reachable"]["fullDescription"]["text"].startswith("No run from a goal")
    assert rules["unused-forall"]["defaultConfiguration"] == {"level": "warning"}


def test_fingerprints_differ_and_outlast_a_move(scan):
    def fingerprints(text):
        return [r["partialFingerprints"] for r in scan("a.lo", files={"a.lo": text})["results"]]

    text = "p o- top. q o- top.\ngoal p | q.\n"
    first, second = fingerprints(text)
    assert first != second
    assert fingerprints("% A note.\n\n  " + text.replace("\n", "\r\n")) == [first, second]


def test_line_hashes_are_those_of_githubs_upload_action():
    assert line_hashes("", {1}) == {1: "c129715d7a2bc9a3:1"}
    same = line_hashes("p o- q.\n" * 99, {1, 2})
    assert (same[1][:-1], same[1][-2:], same[2][-2:]) == (same[2][:-1], ":1", ":2")


def test_a_spec_is_reported_once_under_its_own_path_in_the_repository(scan, tmp_path, monkeypatch):
    scan("specs", files={".git/HEAD": "", "specs/real.lo": UNSAFE})
    (tmp_path / "specs/link.lo").symlink_to("real.lo")
    (tmp_path / "alias").symlink_to("specs")
    for paths in (["specs/link.lo"], ["alias/real.lo"], ["specs", str(tmp_path / "specs/real.lo")]):
        assert uris(scan(*paths)) == ["specs/real.lo"]
    monkeypatch.chdir(tmp_path / "specs")
    assert uris(scan("link.lo")) == ["specs/real.lo"]


@pytest.mark.parametrize(("length", "is_cut"), [(1000, False), (1200, True)])
def test_a_code_flow_is_whole_or_says_that_it_is_cut(scan, length, is_cut):
    text = f"go: p o- q.\nq^{length} o- top.\ngoal p^{length}.\n"
    (result,) = scan("a.lo", files={"a.lo": text})["results"]
    steps = flow(result)
    assert len(steps) == 1000
    assert steps[-1].startswith(f"step {length}, go")
    for said in (steps[500], result["codeFlows"][0]["message"]["text"]):
        assert ("steps 501 to 701 are left out" in said) == is_cut


def test_a_run_with_conditions_has_a_flow_and_a_reachable_that_is_met_no_alert(scan):
    text = "go: p o- q when no q each r o- s.\nq | s o- top.\ngoal p | r.\nreachable q.\n"
    (result,) = scan("a.lo", files={"a.lo": text})["results"]
    assert [step.split(":")[0] for step in flow(result)] == ["step 1, go"]


def test_a_log_past_the_limit_keeps_its_errors_and_says_so(scan, monkeypatch):
    monkeypatch.setattr(sarif, "MOST_RESULTS", 1)
    run = scan("a.lo", "b.lo", files={"a.lo": "goal p.", "b.lo": UNSAFE})
    assert uris(run) == ["b.lo"]
    (note,) = run["invocations"][0]["toolExecutionNotifications"]
    assert note["message"]["text"] == "The log is cut: 1 result left out."
