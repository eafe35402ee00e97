import pytest
from hypothesis import given, settings

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.diagnostics import lint_diagnostics, result_diagnostics
from lo_lsp.semantics.advice import advise
from lo_lsp.semantics.advice.offers import Advice
from lo_lsp.semantics.report import Reach
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.source import Severity
from tests.ide.analysed import diagnostics, fixes, opened
from tests.semantics.random_programs import specs
from tests.specs import checked, expectations, meter, program_of, text_of

SPECS = expectations("specs")


@pytest.mark.parametrize("name", SPECS)
def test_correct_specs_are_quiet_and_safe_ones_are_offered_an_invariant(name):
    is_safe = SPECS[name]["verdicts"] == ["unprovable"]
    document, analysis = opened(text_of(name), ("dead rules", "invariants")[: 1 + is_safe])
    found = lint_diagnostics(document) + result_diagnostics(document, analysis)
    assert [each.code for each in found if each.code != "copying-rule"] == [
        "invariants-available" if is_safe else "unsafe-reachable"
    ]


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


@pytest.mark.parametrize(
    ("rule", "is_dead"),
    [
        ("p(X) | p(Y) o- q when X = Y.", True),
        ("p(X) o- q when no s.", True),
        ("?r(X) | ?r(Y) o- q when X = Y.", False),
        ("p(X) o- t(Y) when X < Y.", False),
        ("p(X)^2 o- q. % lo-lsp: environment", False),
    ],
)
def test_whether_a_rule_is_dead_depends_on_its_conditions(rule, is_dead):
    text = f"s o- s | forall N. p(N) | ?r(N). s^2 o- top. goal s.\n{rule}"
    assert bool(opened(text, ("dead rules",))[1].advice.dead_rules) == is_dead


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
