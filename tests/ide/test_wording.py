"""What lenses, diagnostics and reasons say of a result."""

import re

import pytest

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.diagnostics import result_diagnostics
from lo_lsp.ide.lenses import file_state, lenses
from lo_lsp.ide.reasons import reasons
from lo_lsp.ide.summary import goal_results
from lo_lsp.syntax.document import Document
from tests.ide.analysed import opened
from tests.specs import ENDLESS, ROOT, checked

LOCK = """
spawn: init o- init | idle.
enter: idle | lock o- busy.
leave: busy o- idle | lock.
mutex: busy | busy o- top.
goal init | lock.
"""
SAFE = "goal `init | lock` not provable: safe for any number of processes"


def analysis_of(text):
    return opened(text, ())[1]


def titles(text):
    return [lens.title for lens in lenses(analysis_of(text))]


def messages(text):
    return [(each.code, each.message) for each in result_diagnostics(*opened(text, ()))]


def test_a_reachable_state_passes_and_makes_no_goal_provable():
    text = LOCK + "reachable can_enter: busy."
    assert titles(text)[::2] == [SAFE, "state `can_enter` reachable in 2 steps, as expected"]
    assert (messages(text), file_state(analysis_of(text))) == ([], ("passed", SAFE))


def test_a_state_out_of_reach_is_an_error_with_its_reason():
    assert messages(LOCK + "reachable busy | lock.") == [
        (
            "not-reachable",
            "State `busy | lock` is not reachable from any `goal`. "
            "In every state, `lock` + `busy` ≤ 1.",
        )
    ]


def test_reachable_is_no_property():
    assert titles("reachable p. goal p.")[0].endswith("there is no property to break")


def test_reachable_needs_a_goal():
    (_, result) = goal_results(analysis_of("p o- top. prove p. reachable p."))
    assert (result.verdict, result.reason) == ("unknown", "the file has no `goal` to start from")


def test_goals_are_in_source_order_and_properties_keep_their_keys():
    analysis = analysis_of(
        "reachable a: p(X) when X != b. p(c) o- top. goal p(a). reachable q. q o- top. prove q."
    )
    assert [(each.goal, each.kind, each.verdict) for each in goal_results(analysis)] == [
        ("p(X) when X != b", "reachable", "provable"),
        ("p(a)", "goal", "unprovable"),
        ("q", "reachable", "unprovable"),
        ("q", "prove", "provable"),
    ]
    keys = [each.key for each in analysis.subjects if not each.is_query]
    assert keys == ["reachable:0", "property:0", "reachable:1", "property:1"]


@pytest.mark.parametrize(
    ("extra", "lack"),
    [
        ("two: idle | neq(X, Y) o- top.", "`neq/2`, which `two` needs"),
        ("crash: bussy o- dead. none: dead o- top.", "`bussy`, which `crash` needs"),
        ("steal: idle | master_key o- busy.", "`master_key`, which `steal` needs"),
    ],
)
def test_a_verdict_that_rests_on_what_nothing_produces_is_not_called_safe(extra, lack):
    assert titles(LOCK + extra)[0].endswith(f"not provable, but nothing produces {lack}")


def test_an_idle_rule_that_leads_to_no_property_casts_no_doubt():
    assert titles(LOCK + "verbose o- logged.")[0] == SAFE


def test_facts_that_pile_up_are_not_processes():
    text = "clock o- clock | forall T. ?term(T). clock^2 o- top. goal clock."
    assert titles(text)[0] == "goal `clock` not provable: safe in every run"


def test_a_reason_has_its_conditions():
    analysis = analysis_of((ROOT / "examples" / "bakery.lo").read_text("utf-8"))
    assert re.fullmatch(
        r"No run comes to `.*critical.* when . <=? .`\.", reasons(analysis, analysis.subjects[0])[0]
    )


def test_a_watched_property_shows_the_result_of_its_prove():
    text = LOCK + "can_enter: watch | busy o- top. prove init | lock | watch."
    prove = "`prove init | lock | watch`"
    assert titles(text)[0] == SAFE
    assert titles(text)[3] == f"property `can_enter` reached by {prove} in 2 steps, as expected"
    assert titles(text.replace("| busy o- top. p", "| busy | lock o- top. p"))[3] == (
        f"property `can_enter` not reached by {prove}"
    )
    analysis = analysis_of(text)
    assert not any("watch" in reason for reason in reasons(analysis, analysis.subjects[0]))


@pytest.mark.parametrize(
    ("text", "atoms"),
    [
        ("s o- p(a) | q | r. bad: p(X) | q o- top.", "`p(a) | q`"),
        ("s o- p | q. bad: p | q o- one.", "exactly `p | q`"),
        ("s o- p(a) | r. bad: p(X) o- top when no q(X, _).", "`p(a)` with `no q(a, _)`"),
    ],
)
def test_an_error_names_only_the_atoms_that_break_the_property(text, atoms):
    message = f"Property `bad` is reachable: `s` reaches {atoms} in 1 step."
    assert messages(text + " goal s.") == [("unsafe-reachable", message)]


def test_unknown_says_what_was_learned_and_stands_on_the_rule_that_grows():
    document = Document.parse(ENDLESS + "two_tips: tip(_) | tip(_) o- top.")
    analysis = Analysis(document.spec, checked(document.spec.program, 100_000))
    found = {each.code: each for each in result_diagnostics(document, analysis)}
    verdict, rule = found["unknown-verdict"].message, found["keeps-growing"]
    assert re.search(r"No run of up to \d+ steps is unsafe", verdict)
    assert "`two_tips` is proved out of reach, which leaves `cycle`." in verdict
    assert "forall Y. chain(X, Y)" in document.text[slice(*rule.span)]
    for message in (verdict, rule.message):
        assert "longer chains, such as `chain(" in message
        assert "compare the names with `<`" in message
    assert goal_results(analysis)[0].reason.endswith("keeps growing a chain")
