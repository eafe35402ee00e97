import pytest

from lo_lsp.syntax.document import Document
from lo_lsp.syntax.source import Span
from tests.syntax.texts import applied, everything_about, underlined
from tests.syntax.texts import check_error as check

RULE = "p(X, Y) o- q"


def test_an_exclamation_mark():
    check("«!»p(X) o- q.", "unexpected-character", "with `?`", "?p(X) o- q.")
    check("a o- b | «!»p.", "unexpected-character", "with `?`", "a o- b | ?p.")


@pytest.mark.parametrize("negation", ["«not» ", "«~»", "«\\+» ", "«¬»", "«!»"])
def test_other_negations(negation):
    check(f"{RULE} when {negation}r(X).", "foreign-condition", "`no`", f"{RULE} when no r(X).")


def test_a_negated_comparison():
    check(f"{RULE} when «not» X = Y.", "foreign-condition", "the opposite")
    check(f"{RULE} when no X «=» Y.", "syntax-error", "its opposite")


@pytest.mark.parametrize(
    ("written", "meant"),
    [("\\=", "!="), ("<>", "!="), ("/=", "!="), ("==", "="), ("=<", "<="), ("=>", ">=")],
)
def test_other_relations(written, meant):
    fixed = f"{RULE} when X {meant} Y."
    check(f"{RULE} when X «{written}» Y.", "foreign-condition", f"`{meant}`", fixed)


@pytest.mark.parametrize("word", ["if", "where"])
@pytest.mark.parametrize(
    "text", [RULE + " @ X < Y, no r.", "reachable p @ no r.", RULE + " when no (r(U) @ U < X)."]
)
def test_other_words_for_when(text, word):
    check(text.replace("@", f"«{word}»"), "foreign-condition", "`when`", text.replace("@", "when"))


@pytest.mark.parametrize("word", ["and", "&", "&&", "∧"])
def test_other_words_for_the_comma(word):
    fixed = f"{RULE} when no r, X < Y."
    check(f"{RULE} when no r «{word}» X < Y.", "foreign-condition", "`,`", fixed)


def test_or_and_and():
    check(f"{RULE} when X < Y «or» no r.", "foreign-condition", "two clauses")
    check("a «and» b o- c.", "foreign-connective", "`|`", "a | b o- c.")


@pytest.mark.parametrize(
    "text",
    [
        *["p(N) o- p(N «+» 1).", "p(N«-1») o- q.", "p(N) o- p(N «-» 1).", "p(N) o- p(2«*»N)."],
        *["p(N) o- p(M) when M = N «+» 1.", "p(N) o- p(M), M «is» N + 1."],
    ],
)
def test_arithmetic(text):
    check(text, "no-arithmetic", "fresh name")


@pytest.mark.parametrize(
    ("text", "fixed"),
    [
        ("p(X, Y) | «X < Y» o- q.", "p(X, Y) o- q when X < Y."),
        ("p(X, Y) when «X < Y» o- q.", "p(X, Y) o- q when X < Y."),
        ("p(X, Y) if «X < Y» o- q.", "p(X, Y) o- q when X < Y."),
        ("p(X, Y) o- q, «X < Y».", "p(X, Y) o- q when X < Y."),
        ("l: «no r» o- q each a o- b.", "l: bot o- q when no r each a o- b."),
        ("p, «\\+ r», ~s o- forall N. q(N).", "p o- forall N. q(N) when no r, no s."),
        ("p | «no (r(U) when U < a)» o- q when no s.", "p o- q when no (r(U) when U < a), no s."),
        ("reachable p(X) | «X != a» | q.", "reachable p(X) | q when X != a."),
    ],
)
def test_a_condition_among_the_atoms(text, fixed):
    check(text, "misplaced-condition", "goes after the", fixed)


def test_a_condition_that_cannot_simply_be_moved():
    check("give«-»up | no r o- q.", "unexpected-character", "hyphen")
    check("p | % why\n «no r» o- q.", "misplaced-condition", "`when no r`")
    check("goal p when «no r».", "misplaced-condition", "`reachable`")
    check("p o- (q «when» no r) & s.", "misplaced-condition", "the whole body")
    check("p o- q each a o- b when «no r».", "misplaced-condition", "rule's own `when`")


def test_variables_with_no_value():
    check("p o- q when «X» < a.", "free-variable", "only in comparisons")
    check("p o- q when no (r(U) when U < «W»).", "free-variable", "only in comparisons")
    check("p o- q each a o- b(«X»).", "free-variable", "right of an `each`")
    check("p o- q when no r(U) each a o- b(«U»).", "free-variable", "right of an `each`")
    check("p o- forall T. q(T) when a < «T».", "free-variable", "a fresh name")
    check("p o- forall T. q(T) each a o- b(«T»).", "free-variable", "a fresh name")


def test_a_no_that_lacks_its_parentheses():
    fixed = f"{RULE} when no (r(U) when U < X)."
    check(f"{RULE} when no r(U), «U» < X.", "free-variable", "its `no` alone", fixed)
    check(f"{RULE} when no r(U) «when» U < X.", "syntax-error", "A `no` with", fixed)
    check(f"{RULE} when no (r(U)«,» U < X).", "syntax-error", "A `no` with", fixed)


def test_counts():
    check("a o- ?p«^2».", "bad-count", "no count", "a o- ?p.")
    check("a o- b when no «p^2».", "bad-count", "no count")
    check("a o- b each «p^2» o- q.", "bad-count", "no count")


@pytest.mark.parametrize("start", ["a o- top", "a o- one", "invariant a o- top", "reachable a"])
def test_only_a_rule_takes_each(start):
    check(f"{start} «each p o- q».", "bad-each", "Only a rule")


def test_what_an_each_cannot_hold():
    check("a o- b each «?p» o- q.", "bad-each", "persistent")
    check("a o- b each p o- q | «?r».", "bad-each", "persistent")
    check("a o- b each p «|» q o- r.", "bad-each", "one atom")
    check("a o- b each p o- «q & r».", "bad-each", "atoms joined by `|`")
    check("a o- b each p o- «forall» X. q(X).", "bad-each", "atoms joined by `|`")


def test_unfinished_conditions():
    check(f"{RULE} when «r(X)».", "syntax-error", "goes in the head")
    check(f"{RULE} when«.»", "syntax-error", "Expected a condition")
    check(f"{RULE} when X <«.»", "syntax-error", "a variable or a value")
    check(f"{RULE} when no r «|» s.", "syntax-error", "one atom")
    check(f"{RULE} when a < X «<» Y.", "syntax-error", "two sides", f"{RULE} when a < X, X < Y.")
    check(f"{RULE} when no r «no» s.", "syntax-error", "`,`", f"{RULE} when no r, no s.")
    check(f"{RULE}«,» each a o- b.", "syntax-error", "before `each`", f"{RULE} each a o- b.")
    check(f"{RULE} each a«.»", "syntax-error", "Expected `o-`")


def test_slips_with_reachable():
    check("reachable a «o-» top.", "syntax-error", "no arrow", "reachable a.")
    check("«l:» reachable a.", "syntax-error", "after", "reachable l: a.")
    check("a o- «b»\n  reachable l: c.", "missing-full-stop", "`.`", "a o- b.\n  reachable l: c.")
    check("«//» Alive.\nreachable a.", "foreign-comment", "`%`", "% Alive.\nreachable a.")


def test_a_predicate_with_and_without_its_mark():
    text = "a o- ?p(b). p(X) o- top when no ?p(a). p o- bot."
    (error,) = Document.parse(text).errors
    assert error.code == "mixed-persistence"
    assert underlined(text, [error.related[0].span, error.span]).startswith("a o- «?p»(b). «p»(X)")
    here, everywhere = (applied(text, fix.edits) for fix in error.fixes)
    assert here == text.replace(" p(X)", " ?p(X)")
    assert everywhere == text.replace("?", "")


def test_a_missing_mark_is_found_and_forgotten_across_edits():
    text = "a o- ?p.\n" + "b o- c.\n" * 300 + "?p o- d.\n"
    mark = text.rindex("?")
    broken = Document.parse(text).edited(Span(mark, mark + 1), "")
    assert [error.span for error in broken.errors] == [Span(mark, mark + 1)]
    mended = broken.with_edits(broken.errors[0].fixes[0].edits)
    assert everything_about(mended) == everything_about(Document.parse(text))
