"""The quick-fixes of one topic, with the effort that the editor spends on them."""

from lo_lsp.ide.batch import analysed
from lo_lsp.ide.diagnostics import result_diagnostics
from lo_lsp.semantics.advice import EFFORT
from lo_lsp.syntax.document import Document
from tests.specs import DATA, meter


def protocol(name):
    return (DATA / "protocols" / f"{name}.lo").read_text(encoding="utf-8")


def fixes(text, topic, effort=EFFORT):
    """The text after each, by its title."""
    document = Document.parse(text)
    found = result_diagnostics(document, analysed(document.spec, meter(), (topic,), effort))
    return {fix.title: document.with_edits(fix.edits).text for each in found for fix in each.fixes}
