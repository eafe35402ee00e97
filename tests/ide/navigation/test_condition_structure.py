"""Colours, the outline, folds and inlay hints of a spec with conditions."""

from lo_lsp.ide.inlay_hints import inlay_hints
from lo_lsp.ide.navigation.folding import folds
from lo_lsp.ide.navigation.outline import matching_symbols
from lo_lsp.ide.navigation.semantic_tokens import semantic_tokens
from lo_lsp.syntax.document import Document
from tests.ide.analysed import opened

SPEC = """\
go: a o- ?f
    each b o- c.

bad: c o- top when no a.

reachable alive: ?f.

goal a | b.
"""


def test_a_word_is_coloured_by_its_place():
    text = "?no(X) o- when when no ?no(U), X < no."
    kinds = [each.kind for each in semantic_tokens(Document.parse(text))]
    assert " ".join(kinds) == (
        "operator predicate variable operator predicate keyword "
        "keyword operator predicate variable variable operator constant"
    )


def test_the_outline():
    kinds = {each.name: each.kind for each in matching_symbols(Document.parse(SPEC), "")}
    assert [kinds[name] for name in ("?f/0", "go", "bad", "alive")] == [
        "predicate",
        "rule",
        "property",
        "reachable",
    ]


def test_a_rule_folds_and_has_its_step_number_after_its_broadcasts():
    document, analysis = opened(SPEC)
    end = SPEC.index("\n\n")
    assert [each.span for each in folds(document)] == [(0, end)]
    assert inlay_hints(analysis)[0][:2] == (end, "step 1")
