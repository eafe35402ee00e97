import pytest
from hypothesis import given

from lo_lsp.syntax.document import Document
from tests.syntax.texts import LOCK, applied, soups
from tests.syntax.texts import check_error as check


@pytest.mark.parametrize(
    "arrow", [":-", "-o", "->", "<-", "=>", "⊸", "→", "o−", "◦−", "o -", "0-", "--o"]
)
def test_other_arrows(arrow):
    check(f"a «{arrow}» b.", "foreign-arrow", "`o-`", "a o- b.")


def test_habits_from_other_languages():
    check("a«:-»b.", "foreign-arrow", "not `:-`", "a o- b.")
    check("a ⟜ b«,» c(X, Y).", "comma-between-atoms", "`⅋`", "a ⟜ b ⅋ c(X, Y).", "a ⟜ b & c(X, Y).")
    check("a«,» b o- c.", "comma-between-atoms", "`|`", "a | b o- c.")
    check("a o- b «&&» c.", "foreign-connective", "`&&`", "a o- b | c.", "a o- b & c.")
    check("«//» It's. So\na o- b.", "foreign-comment", "`%`", "% It's. So\na o- b.")
    check("a o- b. «#» why", "foreign-comment", "`%`", "a o- b. % why")
    check("«/*» a.\r\nb */ a o- b.", "foreign-comment", "`%`", "% a.\r\n%b\r\n a o- b.")
    check("«Idle» o- b.", "upper-case-predicate", "variable", "idle o- b.", "'Idle' o- b.")
    check("p(«F»(a)) o- b.", "upper-case-predicate", "function", "p(f(a)) o- b.", "p('F'(a)) o- b.")
    check('p(«"a b"») o- b.', "double-quotes", "single", "p('a b') o- b.")
    check("p(«“Bob”») o- b.", "double-quotes", "curly", "p('Bob') o- b.")
    check("p(«1.5») o- b.", "bad-name", "integer", "p('1.5') o- b.")
    check("p«()» o- b.", "syntax-error", "no parentheses", "p o- b.")
    check("a o- «1».", "bad-name", "`one`", "a o- one.")
    check("«mutex:» invariant a o- top.", "syntax-error", "after", "invariant mutex: a o- top.")


@pytest.mark.parametrize("rest", ["", "\nc o- d.", " c o- d.", " % why\n  l: c o- d.", "\ngoal a."])
def test_missing_full_stop(rest):
    check(f"a o- «b»{rest}", "missing-full-stop", "`.`", f"a o- b.{rest}")


def test_mixed_connectives_offer_each_reading():
    readings = "a o- (b | c) & d & (e | f).", "a o- b | (c & d & e) | f."
    check("a o- b | c «&» d & e | f.", "mixed-connectives", "parentheses", *readings)


def test_a_free_variable_in_a_goal_explains_both_readings():
    marked = "goal p(«X») | q(X, _)."
    check(marked, "free-variable", "`forall X.`", "goal forall X, Y. p(X) | q(X, Y).")
    check(marked, "free-variable", "`init o- start(X).`", "goal forall X, Y. p(X) | q(X, Y).")


def test_malformed_statements():
    check("«a & b» o- c.", "bad-head", "atoms joined by `|`")
    check("a | «top» o- c.", "bad-head", "atoms joined by `|`")
    check("a o- b | «one».", "misplaced-one", "whole body")
    check("goal «one».", "misplaced-one", "whole body")
    check("invariant a o- «one».", "invariant-body", "`top`", "invariant a o- top.")
    check("p^«0» o- c.", "bad-count", "1 or more")
    check("p^«N» o- c.", "bad-count", "whole number")
    check("«a | b».", "missing-arrow", "`goal`")


def test_parentheses():
    check("p«(»X o- q.", "unbalanced-parenthesis", "before `o-`", "p(X) o- q.")
    check("a o- «(»b | c.", "unbalanced-parenthesis", "before `.`", "a o- (b | c).")
    check("a o- b«)».", "unbalanced-parenthesis", "closes nothing", "a o- b.")


def test_parentheses_that_are_closed_later_get_no_second_one():
    check("forall X. (p(X) «o-» q(X)).", "syntax-error", "inside parentheses")
    check("a o- p(a «|» b).", "syntax-error", "Expected `,` or `)`")


def test_near_keywords_and_labels():
    check("«Goal» init.", "syntax-error", "write `goal`")
    check("my «rule»: a o- b.", "syntax-error", "A label is one name")
    check("invariant a | b«.»", "missing-arrow", "`o- top`", "invariant a | b o- top.")


def test_what_was_expected():
    check("a o- b |«.»", "syntax-error", "Expected an atom after `|`, not `.`.")
    check("a o- «.»", "syntax-error", "Write `bot`")
    check("«o-» a.", "syntax-error", "no head", "bot o- a.")
    check("p(a «b») o- c.", "syntax-error", "Expected `,` or `)` after `a`")
    check("a o- b\n  «c».", "syntax-error", "Expected `|`, `&` or `.`", "a o- b |\n  c.")
    check("a o- forall X «p»(X).", "syntax-error", "Expected `,` or `.`")
    check("a o- b «o-» c.", "syntax-error", "one arrow")
    check("goal a «o-» b.", "syntax-error", "A goal has no arrow")
    check("a o- b.«.»", "syntax-error", "Expected a statement")
    check("p(«one») o- b.", "reserved-word", "quotes", "p('one') o- b.")
    check("«top»(X) o- b.", "reserved-word", "quotes", "'top'(X) o- b.")


def test_odd_characters_are_named():
    check("th«\u200b»ink o- b.", "invisible-character", "zero width space", "think o- b.")
    check("th«\u00ad»ink o- b.", "invisible-character", "soft hyphen", "think o- b.")
    check("p«（»a) o- b.", "unexpected-character", "only looks like `(`", "p(a) o- b.")
    check("p(X«'») o- q(X').", "unexpected-character", "prime")
    check("give«-»up o- b.", "unexpected-character", "hyphen")
    check("a«😀» o- b.", "unexpected-character", "U+1F600 grinning face")
    check("a o- b«\x1b».", "unexpected-character", "U+001B")
    check("a o- caf«\ufffd».", "unexpected-character", "encoding")
    check("a o- «'b.»\nc o- d.", "unclosed-quote", "not closed")
    check("a o- «‘b'.»", "unclosed-quote", "curly")


def test_errors_are_reported_together():
    errors = Document.parse("a :- b, c.\nP o- q\nr o- (s.\ngoal p(X).").errors
    assert [error.code for error in errors] == [
        "foreign-arrow",
        "comma-between-atoms",
        "upper-case-predicate",
        "missing-full-stop",
        "unbalanced-parenthesis",
        "free-variable",
    ]


@pytest.mark.parametrize(
    "typed",
    [
        "l: p(X, 'a b') | q^2 o- (r & s) | forall Y, Z. t(Y).",
        "invariant i: p o- top.",
        "l: ?p(X) o- q when X != a, no (r(U) when U < X) each s(U) o- t | t when U = X.",
        "reachable r: ?p(X) | q when no r.",
    ],
)
@pytest.mark.parametrize(
    "below",
    ["use(X) | b o- c.", "next: b o- c.", "goal c.", "reachable r: c.", "?f | b o- c each d o- e."],
)
def test_a_half_typed_statement_costs_its_neighbours_nothing(typed, below):
    for length in range(len(typed)):
        text = f"a o- b.\n{typed[:length]}\n{below}\n"
        document = Document.parse(text)
        if document.errors:
            first, *_, last = document.statements
            assert first.meaning and last.meaning, text
            assert last.text_of(last.span).endswith(below), text


def test_each_full_stop_of_the_lock_is_missed_alone():
    for offset in [index for index in range(60, len(LOCK)) if LOCK.startswith(".\n", index)]:
        document = Document.parse(LOCK[:offset] + LOCK[offset + 1 :])
        (error,) = document.errors
        assert applied(document.text, error.fixes[0].edits) == LOCK


@given(soups)
def test_errors_and_their_fixes_lie_within_any_text(text):
    document = Document.parse(text)
    assert (document.spec is None) == bool(document.errors)
    for error in document.errors:
        assert 0 <= error.span.start < error.span.end <= len(text)
        assert error.message.isprintable()
        for fix in error.fixes:
            assert document.with_edits(fix.edits).text == applied(text, fix.edits) != text
