import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.export.sequents import sequents
from lo_lsp.ide.lenses import lenses
from lo_lsp.ide.line_index import LineIndex
from lo_lsp.ide.outdated import moved
from lo_lsp.ide.trace_view import trace_view
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.source import Diagnostic, Severity, Span
from tests.ide.analysed import opened
from tests.semantics.random_programs import specs
from tests.specs import checked


def analysis_of(text):
    return opened(text, ())[1]


@pytest.mark.parametrize(
    ("text", "titles"),
    [
        (
            "s o- p. p^2 o- top. goal s.",
            [
                "goal `s` not provable: safe in every run",
                "property `p^2` unreachable from any goal",
            ],
        ),
        ("s o- p. goal s.", ["goal `s` not provable: there is no property to break"]),
        (
            "init o- one.",
            [
                "goal `init` provable: unsafe state at the start",
                "property `init` reachable at the start",
            ],
        ),
        (
            "p^2 o- top. prove p.",
            [
                "goal `p` not provable: a proof was expected",
                "property `p^2` can end a proof",
            ],
        ),
        (
            "invariant i: p o- top. goal p.",
            [
                "goal `p` not provable: there is no property to break",
                "invariant `i` violated at the start",
            ],
        ),
    ],
)
def test_lenses(text, titles):
    assert [lens.title for lens in lenses(analysis_of(text))] == titles


def test_the_sequent_proof_uses_the_papers_rules():
    analysis = analysis_of("s o- forall N. (p(N) & top) | bot. p(X) o- one. prove s.")
    proof = sequents(analysis, analysis.derivation(analysis.subjects[0]))
    assert [(each.parent, each.rule, ", ".join(each.formulas)) for each in proof] == [
        (None, "bc", "s"),
        (0, "∀", "∀N. (p(N) & ⊤) ⅋ ⊥"),
        (1, "⅋", "(p(n1) & ⊤) ⅋ ⊥"),
        (2, "&", "p(n1) & ⊤, ⊥"),
        (3, "⊥", "⊥, p(n1)"),
        (4, "bc", "p(n1)"),
        (5, "𝟏", "𝟏"),
        (3, "⊤", "⊤, ⊥"),
    ]


@settings(max_examples=100)
@given(specs(invariants=True, exact=True))
def test_each_step_of_any_trace_is_a_sequent_with_its_state(text):
    spec = Document.parse(text).spec
    analysis = Analysis(spec, checked(spec.program, 5_000))
    for subject in analysis.subjects:
        view = trace_view(analysis, subject, lambda _: {})
        assert (view["kind"] == "trace") == (subject.proof is not None)
        if derivation := analysis.derivation(subject):
            shown = [
                set(each.formulas) for each in sequents(analysis, derivation) if each.rule == "bc"
            ]
            states = [step.firing.before for step in derivation.steps]
            assert shown == [{derivation.state((item,)) for item in state} for state in states]


@pytest.mark.parametrize(
    ("edit", "inserted", "span"),
    [
        ((0, 0), 3, (13, 23)),
        ((10, 10), 3, (13, 23)),
        ((12, 14), 0, (10, 18)),
        ((20, 25), 1, (10, 20)),
        ((5, 15), 1, (6, 11)),
        ((10, 20), 4, None),
    ],
)
def test_an_old_diagnostic_moves_with_its_text(edit, inserted, span):
    old = Diagnostic("code", Severity.ERROR, Span(10, 20), "message")
    assert [each.span for each in moved([old], Span(*edit), inserted)] == ([span] if span else [])


@settings(max_examples=300)
@given(*[st.text("a\r\n\f\u2028", max_size=5)] * 4)
def test_an_edited_line_index_is_a_fresh_one(before, old, new, after):
    span = Span(len(before), len(before + old))
    edited = LineIndex(before + old + after).edited(span, before + new + after)
    fresh = LineIndex(before + new + after)
    assert list(map(edited.span_of, range(len(edited)))) == list(
        map(fresh.span_of, range(len(fresh)))
    )
