"""The examples, and the specs in the manual, do what they say."""

import re

import pytest

import lo_lsp
from lo_lsp.ide.export.text import derivation_text
from lo_lsp.ide.lenses import title
from lo_lsp.ide.reasons import reasons
from lo_lsp.syntax.formatter import format_text
from tests.ide.analysed import fixes, opened
from tests.specs import PAGES, ROOT

EXAMPLES = sorted((ROOT / "examples").glob("*.lo"))
EXPECTATION = re.compile(r"^% Expect: (.*)\.$", re.MULTILINE)


def snippets(language):
    return [
        pytest.param(code, id=f"{page.name}-{number}")
        for page in PAGES
        for number, code in enumerate(
            re.findall(
                rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL
            )
        )
    ]


def verdicts(result):
    return ", ".join(goal.verdict for goal in result.goals)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_an_example_gets_its_stated_verdicts_and_no_warning(path):
    text = path.read_text("utf-8")
    result = lo_lsp.check(text, timeout=120)
    assert verdicts(result) == EXPECTATION.search(text)[1]
    assert {each.code for each in result.diagnostics} <= {"unsafe-reachable"}
    if path.stem.startswith(("lock_", "paper_")):
        assert not re.search(r"\b(reachable|when|each)\b|\?", re.sub("%.*", "", text))
    else:
        assert any(goal.kind != "goal" for goal in result.goals)
    assert format_text(text) == text


TRIED = [
    ("lock_1_flawed", {"init | m(X": "init | forall X. m(X"}, []),
    ("lock_3_one_invariant", {"m(X, Z)": "m(W, Z)"}, ["one_monitor"]),
    (
        "lock_4_two_invariants",
        {"o- think | m(X": "o- use(X) | think | m(X"},
        ["mutex", "used_is_locked"],
    ),
    ("paper_rewriting", {"(b))) o- top": "(b))) o- one"}, []),
    ("paper_rewriting", {"(b))) o- top": "(b))) o- one", "| q(b)^2 |": "|"}, ["prove"]),
    ("needham_schroeder", {"pair(Na, Nb)": "pair(Na, pair(Nb, B))"}, []),
    ("needham_schroeder_lowe", {"(Nb, B))))\n": "(Nb, _))))\n"}, ["secrecy", "agreement"]),
    ("mesi", {"    each exclusive(L) o- shared(L)\n": ""}, ["one_writer", "no_stale_read"]),
    ("bakery", {"no choosing(_),": ""}, ["mutex"]),
    ("fencing", {"when T >= H": ""}, ["in_order"]),
    ("german", {"o- home(idle) | granted(yes)": "o- home(idle) | granted(no)"}, ["coherent"]),
    ("paxos", {"when P <= B": ""}, ["agreement"]),
    ("raft_election", {"when no ?vote(S, T, _)": ""}, ["one_leader_a_term"]),
    (
        "cache_coherence",
        {"invalid | token(L)^3 | memory(L, V) o-": "invalid | token(L)^2 | memory(L, V) o-"},
        ["no_stale_read"],
    ),
    ("leases", {"goal init.": "granted(E) o- vacant. goal init."}, ["one_leader"]),
    ("private_channels", {"| forall C. ": "| "}, ["no_overflow"]),
    ("private_channels", {"slot(C)^2": "slot(C)^3"}, ["no_overflow"]),
    ("failover", {"\ncopy:": "\n% copy:"}, ["prove"]),
    ("deadlock", {"| hungry(c, a)": "| hungry(a, c)", "| holding(c, a)": "| holding(a, c)"}, []),
]


@pytest.mark.parametrize(("name", "edits", "failing"), TRIED)
def test_what_an_example_says_to_try(name, edits, failing):
    text = (ROOT / "examples" / f"{name}.lo").read_text("utf-8")
    for old, new in edits.items():
        assert old in text
        text = text.replace(old, new)
    result, lines = lo_lsp.check(text, timeout=120), text.splitlines()
    errors = [lines[each.line - 1] for each in result.diagnostics if each.severity == "error"]
    assert [re.match(r"(?:invariant )?(\w+)", line)[1] for line in errors] == failing
    assert "unknown" not in verdicts(result)


@pytest.mark.parametrize("text", snippets("lo"))
def test_a_spec_in_the_manual(text):
    result = lo_lsp.check(text, timeout=120)
    expected = EXPECTATION.search(text)
    assert verdicts(result) == expected[1] if expected else "unknown" not in verdicts(result)


def test_the_tutorial_quotes_what_the_editor_shows():
    page = ROOT / "docs" / "tutorial.md"
    prose = " ".join(page.read_text("utf-8").split())
    _, flawed, mended, _ = (each.values[0] for each in snippets("lo") if page.name in each.id)
    for text in (flawed, mended):
        analysis = opened(text)[1]
        goal = analysis.subjects[0]
        run = analysis.derivation(goal)
        shown = derivation_text(analysis, run) if run else reasons(analysis, goal)[0]
        assert title(analysis, goal) in prose
        assert " ".join(shown.split()) in prose
        assert any(re.sub(r"^Repair: | \(fixpoint.*", "", fix) in prose for fix in fixes(text))


@pytest.mark.parametrize(
    ("old", "new"), [(" when no ?seen(Id)", ""), ("from(A, N)", "N"), (" when no ref(O)", "")]
)
def test_a_pattern_is_unsafe_without_its_point(old, new):
    (text,) = [each.values[0] for each in snippets("lo") if old in each.values[0]]
    assert verdicts(lo_lsp.check(text.replace(old, new), timeout=120)) == "provable, provable"


@pytest.mark.parametrize("code", snippets("python"))
def test_python_in_the_manual_runs_and_holds_its_assertions(code):
    assert "assert " in code
    exec(code, {})
