import pytest

from lo_lsp.ide.navigation.references import definition, highlights, references
from lo_lsp.ide.navigation.symbol import symbol_at
from tests.syntax.texts import at_cursor, underlined


def check(feature, marked):
    document, offset = at_cursor(marked.replace("«", "").replace("»", ""))
    assert underlined(document.text, feature(document, offset)) == marked.replace("¦", "")


def test_references_to_a_predicate_go_by_name_and_arity():
    check(references, "«¦p»(a) | p o- «'p'»(p(b)) | p(a, b). p: q o- «p»(X).")
    check(references, "«é¦» o- «e\u0301» | «'\\u{e9}'».")


def test_references_to_a_variable_go_by_scope():
    check(references, "p(«X¦») o- (forall X. q(X)) | r(«X»). p(X) o- top.")
    check(references, "p(x) o- forall «x». q(«¦x», x(a)).")
    check(references, "p(«_¦», _) o- top.")


def test_references_among_conditions():
    check(references, "p(«X¦») o- q when «X» < a, no (r(U) when U < «X») each s(«X») o- t(«X»).")
    check(references, "p o- forall U. q(U) when no r(U), no (r(«¦U») when «U» < a) each s(U) o- t.")
    check(references, "p(«a») o- a when «a¦» < a(b).")
    check(references, "«no» o- «no¦» when no «no», no = no.")
    check(definition, "¦p o- q when no p each p o- «p». reachable p.")


def test_references_in_a_broken_file():
    check(references, "«p»(a) o- q(\n«p¦»(X) :- «p»(")


def test_definition():
    check(definition, "a o- «p». ¦p o- b. c o- «p». goal «p».")
    check(definition, "forall «x». p(x) o- q(¦x).")
    check(definition, "p(«k») o- a. q(¦k) o- a.")
    check(definition, "a ¦o- b.")


def test_highlights_tell_consumed_from_produced():
    assert [each.kind for each in highlights(*at_cursor("¦p o- p | p."))] == [
        "read",
        *["write"] * 2,
    ]


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("¦l: p o- q.", ("label", "l", False)),
        ("'a b'¦(X) o- q.", ("predicate", "a b", False)),
        ("p(¦f(a)) o- q.", ("function", "f", False)),
        ("p(a¦) o- q.", ("constant", "a", False)),
        ("p(¦X) o- q.", ("variable", "X", False)),
        ("p o- ∀x. q(¦x).", ("variable", "x", True)),
        ("p o- ¦∀x. q(x).", ("keyword", "forall", False)),
        ("p ¦⟜ q.", ("connective", "o-", False)),
        ("p o- ¦𝟏.", ("keyword", "one", False)),
        ("p o- q. % ¦p", None),
        ("p  ¦ o- q.", None),
    ],
)
def test_symbol_at(marked, expected):
    symbol = symbol_at(*at_cursor(marked))
    assert (symbol and (symbol.kind, symbol.name, symbol.is_fresh)) == expected
