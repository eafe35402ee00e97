import pytest

from lo_lsp.ide.lints import lint, unsilenced
from lo_lsp.syntax.document import Document
from tests.syntax.texts import applied

SOUND = "goal p(a).\np(b) o- top."


def shown(text, disabled=()):
    document = Document.parse(text)
    return unsilenced(document, [*document.errors, *lint(document)], disabled)


@pytest.mark.parametrize(
    ("rest", "left"),
    [
        ("\n% lo-lsp: allow lower-case-variable\n% Doc.\np(x) o- bot.", 0),
        ("\np(x) o- bot. % lo-lsp: allow dead-rule, lower-case-variable", 0),
        ("\n% lo-lsp: allow lower-case-variable\n\np(x) o- bot.", 1),
        (" % lo-lsp: allow lower-case-variable\np(x) o- bot.", 1),
        ("\n% lo-lsp: allow dead-rule\np(x) o- bot.", 1),
    ],
)
def test_a_comment_silences_a_code_on_its_own_statement(rest, left):
    assert len(shown(SOUND + rest)) == left


def test_settings_silence_a_code_everywhere():
    assert shown(SOUND + "p(x) o- bot. p(y) o- a.", {"lower-case-variable"}) == []


def test_errors_cannot_be_silenced():
    (error,) = shown("% lo-lsp: allow missing-arrow\na.", {"missing-arrow"})
    assert error.fixes == ()


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("\n% Doc.\n  p(x) o- a.", "\n% Doc.\n  % lo-lsp: allow lower-case-variable\n  p(x) o- a."),
        (" p(x) o- a.", "\n% lo-lsp: allow lower-case-variable\n p(x) o- a."),
    ],
)
def test_the_fix_silences(before, after):
    (warning,) = shown(SOUND + before)
    assert warning.fixes[-1].title == "Silence for this statement"
    assert applied(SOUND + before, warning.fixes[-1].edits) == SOUND + after
    assert shown(SOUND + after) == []
