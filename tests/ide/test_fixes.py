import pytest
from hypothesis import given, settings

import lo_lsp
from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.diagnostics import lint_diagnostics, result_diagnostics
from lo_lsp.semantics.advice import advise
from lo_lsp.semantics.advice.offers import Advice
from lo_lsp.semantics.report import Reach
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.source import Severity
from tests.ide.analysed import diagnostics, fixes, opened
from tests.semantics.random_programs import specs
from tests.specs import FIXED_LOCK, FLAWED_LOCK, checked, expectations, meter, program_of, text_of

SPECS = expectations("specs")


def test_the_papers_invariants_are_offered_with_their_effect():
    offered = {title: text for title, text in fixes(FIXED_LOCK).items() if title.startswith("Add")}
    assert list(offered) == [
        "Add invariant `m(X, Y) | m(X, Z)` (fixpoint 12 → 6 facts)",
        "Add invariant `m(X, unlocked) | use(X)` (fixpoint 12 → 6 facts)",
        "Add the best 2 invariants at once (fixpoint 12 → 3 facts)",
    ]
    assert [len(lo_lsp.fixpoint(text).facts) for text in offered.values()] == [6, 6, 3]
    added = (
        "% For each X, there is at most one m(X, _).\ninvariant one_m: m(X, Y) | m(X, Z) o- top."
    )
    assert f"o- top.\n{added}\n\ngoal init." in next(iter(offered.values()))


def test_what_the_file_says_already_is_not_offered():
    assert [title for title in fixes(text_of("lock_one_invariant")) if "Add" in title] == [
        "Add invariant `m(X, unlocked) | use(X)` (fixpoint 6 → 3 facts)"
    ]
    assert fixes(text_of("lock_two_invariants")) == {}


def test_an_invariant_is_written_as_the_file_is():
    text = FIXED_LOCK.replace("o-", "⟜").replace("|", "⅋").replace("\n", "\r\n")
    edited = next(iter(fixes(text.replace("start:", "one_m:")).values()))
    assert "\r\ninvariant one_m_2: m(X, Y) ⅋ m(X, Z) ⟜ ⊤.\r\n" in edited


@pytest.mark.parametrize("name", SPECS)
def test_correct_specs_are_quiet_and_safe_ones_are_offered_an_invariant(name):
    is_safe = SPECS[name]["verdicts"] == ["unprovable"]
    document, analysis = opened(text_of(name), ("dead rules", "invariants")[: 1 + is_safe])
    found = lint_diagnostics(document) + result_diagnostics(document, analysis)
    assert [each.code for each in found if each.code != "copying-rule"] == [
        "invariants-available" if is_safe else "unsafe-reachable"
    ]


def test_the_flawed_lock_gets_its_forall():
    title, text = next(iter(fixes(FLAWED_LOCK).items()))
    assert title == "Repair: add `forall X.` to `add_resource`, so that it makes a fresh name"
    assert program_of(text) == program_of(FIXED_LOCK)


def test_a_repair_that_kills_a_rule_is_not_offered():
    text = text_of("check_then_act")
    consuming = text.replace("o- checked(T) | valid(T).", "o- checked(T).")
    assert lo_lsp.check(consuming).passed
    assert fixes(text) == {}


def test_a_token_that_is_only_read_is_consumed():
    text = "s o- s | w. enter: w | key o- in | key. in o- key. in^2 o- top. goal s | key."
    repaired = fixes(text)["Repair: let `enter` consume `key` and not put it back"]
    assert "enter: w | key o- in. " in repaired


def test_a_repair_keeps_every_prove():
    text = "s o- p^2. p^2 o- top. goal s. "
    assert len(fixes(text)) == 1
    assert fixes(text + "prove s.") == {}


@pytest.mark.parametrize(
    ("head", "weakened"), [("u(R)^2", "u(R)^4"), ("u(R) | u(_)", None), ("k(_)", "k(_) | k(X)")]
)
def test_a_false_invariant_is_weakened_to_its_true_bound(head, weakened):
    text = f"s o- s | forall R. p(R)^3. p(R) o- u(R). invariant {head} o- top. goal s | k(a)."
    offered = fixes(text)
    assert "invariant" not in offered["Remove this invariant"]
    texts = [edited for title, edited in offered.items() if title.startswith("Weaken")]
    assert texts == ([text.replace(f"{head} o-", f"{weakened} o-")] if weakened else [])


def test_a_rule_that_cannot_fire_is_faded():
    text = "s o- forall N. p(N). s o- p(a). dead: p(X)^2 o- q. q o- top. goal s."
    (found,) = [each for each in diagnostics(text) if each.code == "dead-rule"]
    assert (text[slice(*found.span)], found.faded) == ("dead: p(X)^2 o- q.", True)
    assert "dead-rule" not in [each.code for each in diagnostics(text + " prove p(a)^2.")]


def results(text):
    """Verdicts, and the reach of each property and invariant by its clause."""
    program = program_of(text)
    report = checked(program, 200_000)
    statuses = {program.clauses[n]: status.reach for n, status in report.statuses.items()}
    return [outcome.verdict for outcome in report.outcomes], statuses


def assert_fixes_are_sound(text):
    document, clock = Document.parse(text), meter()
    program = document.spec.program
    report = checked(program, 10_000)
    if any(each.gave_up for each in (*report.outcomes, *report.statuses.values())):
        return
    advice = clock.attempt(40_000, lambda: [Advice(), *advise(program, report, clock)][-1])
    verdicts, statuses = results(text)
    for diagnostic in result_diagnostics(document, Analysis(document.spec, report, advice)):
        for fix in diagnostic.fixes:
            new_verdicts, new_statuses = results(document.with_edits(fix.edits).text)
            added = [reach for clause, reach in new_statuses.items() if clause not in statuses]
            assert set(added) <= {Reach.UNREACHABLE}, fix.title
            if not fix.title.startswith("Repair"):
                assert new_verdicts == verdicts, fix.title
                continue
            assert diagnostic.severity is Severity.ERROR
            reachable = [
                list(each.values()).count(Reach.REACHABLE) for each in (statuses, new_statuses)
            ]
            assert reachable[1] < reachable[0], fix.title
            assert new_verdicts[1:] == verdicts[1:] or verdicts[1:] == ["unprovable"]


@settings(max_examples=50)
@given(specs(invariants=True))
def test_every_offered_fix_does_what_it_says(text):
    assert_fixes_are_sound(text)
