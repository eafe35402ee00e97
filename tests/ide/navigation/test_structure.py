from lo_lsp.ide.navigation.folding import folds
from lo_lsp.ide.navigation.outline import document_symbols, matching_symbols
from lo_lsp.ide.navigation.semantic_tokens import semantic_tokens
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.source import Span
from tests.syntax.texts import LOCK


def test_document_symbols():
    text = (
        "l: a o- b.\nb % why\n o- top.\ninvariant i: b^2 o- top.\ngoal a.\nprove p: a.\nhalf: a |"
    )
    found = document_symbols(Document.parse(text))
    assert [(each.kind, each.name, each.detail) for each in found] == [
        ("rule", "l", "a o- b"),
        ("property", "b o- top", ""),
        ("invariant", "i", "b^2 o- top"),
        ("goal", "goal a", ""),
        ("prove", "p", "a"),
        ("rule", "half", "a |"),
    ]
    assert text[slice(*found[2].selection)] == "i"


def test_matching_symbols():
    found = matching_symbols(Document.parse(LOCK), "UE")
    assert [each.name for each in found] == [
        "use/1",
        "add_resource",
        "request",
        "acquire",
        "mutex",
    ]


def test_folds():
    text = "% A\n% B\n\n% Rules.\na o- b. % x\n% y\nc\n  o- d.\n\ngoal a.\n"
    assert [(each.kind, text[slice(*each.span)]) for each in folds(Document.parse(text))] == [
        ("comment", "% A\n% B"),
        ("paragraph", "% Rules.\na o- b. % x\n% y\nc\n  o- d."),
        ("statement", "c\n  o- d."),
    ]


def coloured(text, within=None):
    found = semantic_tokens(Document.parse(text), within)
    return " ".join(f"{text[slice(*each.span)]}:{each.kind}" for each in found)


def test_semantic_tokens_tell_fresh_names_from_variables():
    assert coloured("l: ∀y. p(X, y)^2 o- ∀X. q(f(X), a, 1). %c") == (
        "l:label ∀:keyword y:variable p:predicate X:variable y:variable ^:operator 2:number "
        "o-:operator ∀:keyword X:fresh q:predicate f:function X:fresh a:constant 1:number "
        "%c:comment"
    )


def test_semantic_tokens_for_a_range_of_a_broken_file():
    assert coloured("a o- b.\nc(X |\nd o- e.", Span(8, 14)) == "c:predicate X:variable |:operator"
