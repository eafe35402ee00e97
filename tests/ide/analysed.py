"""From text to all that the editor would know of it."""

from functools import cache

from lo_lsp.ide.batch import analysed
from lo_lsp.ide.diagnostics import result_diagnostics
from lo_lsp.semantics.advice import ALL_TOPICS
from lo_lsp.syntax.document import Document
from tests.specs import meter


@cache
def opened(text, topics=ALL_TOPICS):
    document = Document.parse(text)
    assert not document.errors
    return document, analysed(document.spec, meter(), topics, repair_effort=200_000)


def diagnostics(text):
    return result_diagnostics(*opened(text))


def fixes(text):
    """The text after each fix, by its title."""
    document, _ = opened(text)
    found = [fix for diagnostic in diagnostics(text) for fix in diagnostic.fixes]
    return {fix.title: document.with_edits(fix.edits).text for fix in found}
