import json
import unicodedata

import pytest

from tests.specs import ENDLESS, FIXED_LOCK, FLAWED_LOCK, text_of

NET = "vars a b\nrules\na >= 1 -> a' = a-1, b' = b+1;\ninit a >= 1, b = 0\ntarget b >= 2\n"
FILES = {"safe.lo": FIXED_LOCK, "unsafe.lo": FLAWED_LOCK, "broken.lo": "p o-", "open.lo": ENDLESS}


@pytest.mark.parametrize(
    ("paths", "status"),
    [
        (["safe.lo"], 0),
        (["safe.lo", "open.lo"], 3),
        (["open.lo", "unsafe.lo"], 1),
        (["unsafe.lo", "broken.lo"], 2),
        (["missing.lo"], 2),
        ([], 2),
    ],
)
def test_exit_status(lo_lsp, paths, status):
    assert lo_lsp("check", *paths, "--timeout", "1", files=FILES).status == status


def test_text_has_the_source_the_trace_and_the_repair(lo_lsp):
    out = lo_lsp("check", "unsafe.lo", files=FILES).out
    assert out.startswith("unsafe.lo:11:1: error[unsafe-reachable]: Property `mutex` is reachable")
    assert "  11 | mutex: use(X) | use(X) o- top.\n     | ^^^^^" in out
    assert "8. acquire" in out
    assert "help: Repair: add `forall X.` to `add_resource`" in out
    assert out.endswith("unsafe.lo: goal `init` provable: unsafe state in 8 steps\n")
    assert "\x1b" not in out


def test_colour_is_ours_alone(lo_lsp, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.delenv("NO_COLOR", raising=False)
    out = lo_lsp(
        "check", "a.lo", files={"a.lo": "'\x1b[5m' o- top. % \x1b]0;x\x07\ngoal '\x1b[5m'."}
    ).out
    assert "\x1b[1;31merror" in out
    assert r"'\u{1b}[5m' o- top. % \u{1b}]0;x\u{7}" in out
    assert "\x1b[5m" not in out


def test_json(lo_lsp):
    (file,) = json.loads(lo_lsp("check", "unsafe.lo", "--format", "json", files=FILES).out)["files"]
    goal = {"goal": "init", "kind": "goal", "verdict": "provable", "line": 13, "steps": 8}
    assert (file["path"], file["goals"]) == ("unsafe.lo", [{**goal, "label": None, "reason": None}])
    place = {"code": "unsafe-reachable", "severity": "error", "line": 11, "column": 1}
    assert place.items() <= file["diagnostics"][0].items()


def test_a_folder_leaves_out_other_tools_files(lo_lsp):
    files = {
        "a.lo": FIXED_LOCK,
        "net.spec": NET,
        "x.lo": "# x.lo - a libtool object file\n",
        "package.spec": "Name: x\n",
        ".cache/b.lo": "oops",
    }
    found = json.loads(lo_lsp("check", ".", "--format", "json", files=files).out)["files"]
    assert [(file["path"], file["goals"][0]["verdict"]) for file in found] == [
        ("a.lo", "unprovable"),
        ("net.spec", "provable"),
    ]


def test_a_warning_fails_nothing_and_can_be_allowed(lo_lsp):
    files = {"a.lo": "s o- p. p^2 o- q. q o- top. goal s."}
    ran = lo_lsp("check", "a.lo", files=files)
    assert (ran.status, "warning[dead-rule]" in ran.out) == (0, True)
    assert "warning" not in lo_lsp("check", "a.lo", "--allow", "dead-rule").out


ACCENTS = text_of("unicode_spelling")


@pytest.mark.parametrize(
    "saved",
    [
        ACCENTS.encode("utf-8-sig"),
        ACCENTS.encode("utf-16"),
        ACCENTS.encode("utf-16-be"),
        ACCENTS.replace("\n", "\r\n"),
        ACCENTS.replace("\n", "\r"),
        ACCENTS.rstrip(),
        ACCENTS.replace(" ", "\t"),
        ACCENTS.replace(" ", "\xa0"),
        unicodedata.normalize("NFD", ACCENTS),
    ],
    ids=range(9),
)
def test_files_as_people_save_them(lo_lsp, saved):
    clean, other = (
        lo_lsp("check", "a b é.lo", "--format", "json", files={"a b é.lo": content})
        for content in (ACCENTS, saved)
    )
    assert other == clean


def test_a_legacy_code_page_is_named(lo_lsp):
    ran = lo_lsp("check", "a.lo", files={"a.lo": "p o- q.\nprêt o- top.".encode("cp1252")})
    assert ran.status == 2
    assert ran.out.startswith("a.lo:2:3: error[file-encoding]")
    assert "legacy code page" in ran.out


def workflow(final):
    return f"""<pnml><net id="n">
      <place id="a"><initialMarking><text>1</text></initialMarking></place><place id="b"/>
      <transition id="t"/><arc id="x" source="a" target="t"/><arc id="y" source="t" target="b"/>
      <finalmarkings>
        <marking><place idref="b"><text>{final}</text></place></marking>
      </finalmarkings>
    </net></pnml>"""


@pytest.mark.parametrize(
    ("final", "flags", "status", "said"),
    [
        (1, [], 1, "the net can finish: it reaches a final marking in 1 step"),
        (1, ["--must-finish"], 0, "the net can finish"),
        (2, [], 0, "the net cannot finish"),
        (2, ["--must-finish"], 1, "error[cannot-finish]"),
        (0, [], 0, "warning[no-property]"),
    ],
)
def test_a_workflow_net(lo_lsp, final, flags, status, said):
    ran = lo_lsp("check", "a.pnml", *flags, files={"a.pnml": workflow(final)})
    assert (ran.status, said in ran.out) == (status, True)
    assert "safe " not in ran.out


@pytest.mark.parametrize(("end", "status"), [("goal p.", 0), ("goal q.", 1), ("", 3)])
def test_the_exit_status_of_reachable(lo_lsp, end, status):
    assert lo_lsp("check", "a.lo", files={"a.lo": f"reachable p. {end}"}).status == status
