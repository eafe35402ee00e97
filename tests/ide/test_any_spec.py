"""Every feature answers on any spec, one with no goal, no property or no rule included."""

from hypothesis import example, given, settings
from hypothesis import strategies as st

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.diagnostics import lint_diagnostics, result_diagnostics
from lo_lsp.ide.export import FORMATS, export
from lo_lsp.ide.hover import hover
from lo_lsp.ide.inlay_hints import inlay_hints
from lo_lsp.ide.lenses import file_state, lenses
from lo_lsp.ide.summary import goal_results
from lo_lsp.ide.trace_view import trace_view
from lo_lsp.semantics.advice import advise
from lo_lsp.semantics.advice.offers import Advice
from lo_lsp.syntax.document import Document
from tests.semantics.random_programs import specs
from tests.specs import checked, meter


def assert_all_features_answer(text):
    document, clock = Document.parse(text), meter()
    spec = document.spec
    report = checked(spec.program, 3_000)
    advice = clock.attempt(15_000, lambda: [Advice(), *advise(spec.program, report, clock)][-1])
    finished = Analysis(spec, report, advice)
    assert len(goal_results(finished)) == len(spec.queries)
    for analysis in (Analysis(spec), Analysis(spec, waiting=True), finished):
        found = lint_diagnostics(document) + result_diagnostics(document, analysis)
        has_error = any(each.severity == "error" for each in found)
        assert has_error == (file_state(analysis)[0] == "failed")
        assert not any(document.with_edits(fix.edits).errors for d in found for fix in d.fixes)
        assert len(lenses(analysis)) == len(analysis.subjects)
        assert all(0 < hint.offset <= len(text) for hint in inlay_hints(analysis))
        for subject in analysis.subjects:
            assert trace_view(analysis, subject, lambda _: {})["title"]
            assert (
                hover(document, analysis, analysis.span(subject).start) or spec.queries[0].implicit
            )
            if derivation := analysis.derivation(subject):
                assert all(export(analysis, derivation, form).strip() for form in FORMATS)
    for offset in range(0, len(text), 3):
        shown = hover(document, finished, offset)
        assert shown is None or shown.span.start <= offset <= shown.span.end


@st.composite
def partial_specs(draw):
    lines = draw(specs(invariants=True, exact=draw(st.booleans()))).splitlines(keepends=True)
    return "".join(line for line in lines if draw(st.integers(0, 3)))


@settings(max_examples=60)
@given(partial_specs())
@example("goal p.")
@example("goal top. prove bot. invariant bot o- top. bot o- one.")
def test_all_features_answer(text):
    assert_all_features_answer(text)
