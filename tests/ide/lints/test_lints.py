import pytest
from hypothesis import given

from lo_lsp.ide.lints import lint
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.source import Severity
from tests.specs import DATA
from tests.syntax.texts import (
    CONFORMANCE,
    LOCK,
    SPECS,
    any_programs,
    applied,
    program_of,
    underlined,
)


def check(code, marked, says="", *fixed):
    """With nothing marked, the lint must stay quiet."""
    text = marked.replace("«", "").replace("»", "")
    document = Document.parse(text)
    assert document.errors == ()
    found = [each for each in lint(document) if each.code == code]
    assert underlined(text, [each.span for each in found]) == marked
    if says:
        assert says in found[0].message
        assert [applied(text, fix.edits) for fix in found[0].fixes] == list(fixed)


def test_never_produced():
    check("never-produced", "init o- a. a | «key» o- top.", "Nothing produces `key/0`")
    check("never-produced", "init o- m(a, b). «m»(X) o- top.", "Did you mean `m/2`?")
    check(
        "never-produced",
        "init o- use. use o- bot. «ues» | ues o- top.",
        "Did you mean `use`?",
        "init o- use. use o- bot. use | use o- top.",
    )
    check(
        "never-produced",
        "init o- thnik. «think» o- top.",
        "Did you mean `thnik`?",
        "init o- thnik. thnik o- top.",
        "init o- think. think o- top.",
    )
    check("never-produced", "a | b o- top. prove a | b.")
    check("never-produced", "a o- b.")


def test_never_produced_sees_conditions_and_atoms_that_are_only_put_back():
    code = "never-produced"
    check(code, "init | «key» o- a | key.", "a first `key/0`")
    check(code, "init o- a each «b» o- c. c o- top.", "this `each` never")
    check(
        code,
        "init o- ?ran when no ?«rna».",
        "this `no` always holds",
        "init o- ?ran when no ?ran.",
        "init o- ?rna when no ?rna.",
    )


@pytest.mark.parametrize(
    ("marked", "fixed"),
    [
        ("p(X) | p(Y) | «neq»(X, Y) o- top.", "p(X) | p(Y) o- top when X != Y."),
        ("«not»(p(X)) | ?q(X) o- top when X < 3.", "?q(X) o- top when X < 3, no p(X)."),
        ("p(X) | «not_q»(X) o- top.", "p(X) o- top when no ?q(X)."),
        ("p(X) | «not»(eq(X, a)) o- top.", "p(X) o- top when X != a."),
        ("p(X) ⅋ «leq»(X, 1) ⟜ leq(X, 1) each p(_) ⟜ ⊥.", "p(X) ⟜ ⊥ when X ≤ 1 each p(_) ⟜ ⊥."),
    ],
)
def test_a_condition_written_as_an_atom(marked, fixed):
    goal = " goal p(a) | ?q(a)."
    check("never-produced", marked + goal, "after `when`", fixed + goal)


def test_a_condition_is_not_offered_on_a_variable_that_nothing_binds():
    check("never-produced", "goal p(a). p(X) | «neq»(X, Y) o- top.", "never applies")


def test_same_fact():
    start = "init o- init | forall A. h(A).\n"
    check(
        "same-fact",
        start + "h(A) | «h»(B) o- h(A) | run(A, B) | h(B).",
        "`h(A)` and `h(B)` are only read",
        "init o- init | forall A. ?h(A).\n?h(A) | ?h(B) o- run(A, B).",
    )
    reading = start + "h(A) o- h(A) | run(A, B).\n"
    check("same-fact", reading + "run(A, B) | h(A) | «h»(B) o- top.")
    check("same-fact", reading + "h(A) | h(B) o- top.")
    check("same-fact", start + "h(A) | h(B) o- h(A) | h(B) | r when A != B.")
    check("same-fact", start + "h(A) | h(B) o- h(A) | h(B) | r. h(_) o- gone.")
    check("same-fact", start + "h(A) | h(B) o- h(A) | h(B) | r. h(A) o- h(A)^2.")


def test_copying_rule():
    check(
        "copying-rule",
        "% Doc.\n«k(X) o- k(X) | k(X).»\nk(X)^2 | k(_) o- k(X) | k(_).\ngoal k(a).",
        "`?k` says so",
        "% Doc.\n?k(X) | ?k(_) o- ?k(_).\ngoal ?k(a).",
    )
    check("copying-rule", "k(a) o- k(a)^2. goal k(a).")
    check("copying-rule", "k o- k^2. k o- bot. goal k.")
    check("copying-rule", "k o- k^2. k^3 o- one. goal k.")
    check("copying-rule", "k o- k^2. a o- top when no k. goal k.")


def test_watch_token():
    rules = "a o- b(1). goal a.\n"
    check(
        "watch-token",
        rules + "«can: eye | b(X) o- top when X > 0.»\nprove a | eye.\n",
        "`eye`",
        rules + "reachable can: b(X) when X > 0.\n",
    )
    check("watch-token", rules + "eye | b(_) o- one. prove a | eye.")
    check("watch-token", rules + "eye | b(_) o- top. prove a^2 | eye.")
    check("watch-token", rules + "eye | b(1) o- top. eye | b(2) o- top. prove a | eye.")
    check("watch-token", rules + "eye | b(_) o- top. eye o- a. prove a | eye.")


def test_unseen_forall():
    fixed = "a o- forall T. p(T) when no p(T1)."
    check("unseen-forall", "a o- forall T. p(T) when no p(«T»).", "any value", fixed)
    check("unseen-forall", "a o- forall _. p(a) when no p(_).")


def test_no_property():
    check("no-property", "a o- b. goal a. reachable b.")
    check("no-property", "a o- b. invariant b^2 o- top. «goal a.»", "no property")
    check("no-property", "«init o- b.»")
    check("no-property", "a o- one. goal a.")
    check("no-property", "a o- b. prove a.")


def test_nothing_checked():
    text = "b o- top.\r\np(A) o- b."
    check("nothing-checked", f"«b»{text[1:]}", "Nothing", f"{text}\r\n\r\ngoal forall X. p(X).\r\n")
    check("nothing-checked", "«»", "Nothing", "goal init.\n")
    check("nothing-checked", "init o- top.")


def test_lower_case_variable():
    code = "lower-case-variable"
    check(code, "p(«x») o- q(x).", "write `X`", "p(X) o- q(X).", "p('x') o- q('x').")
    check(code, "p(X, «x») o- q.", "write `X1`", "p(X, X1) o- q.", "p(X, 'x') o- q.")
    check(code, "init o- m(«x», free). m(«x», «y») | m(x, «z») o- top.")
    check(code, "forall x. p(x, 'y', a) | z o- forall z. q(z).")


@pytest.mark.parametrize(
    "text",
    [
        "init o- n(z). n(s(s(z))) o- top.",
        "goal p(x). p(x) o- top.",
        "init o- lock(x) | lock(y). lock(x) o- held(x).",
        "init o- cell(x, 0). cell(x, V) o- saw(V).",
    ],
)
def test_a_letter_that_is_meant_as_a_constant(text):
    check("lower-case-variable", text)


def test_no_fix_that_changes_a_working_spec_is_preferred():
    text = "init o- p(x). q(Proc) o- q(Porc). p(A) | p(B) o- p(A) | p(B) | q(A). q(a) o- top."
    found = lint(Document.parse(text))
    assert [each.code for each in found] == [
        "lower-case-variable",
        "misspelt-variable",
        "same-fact",
    ]
    assert not any(fix.preferred for each in found for fix in each.fixes)


def test_misspelt_variable():
    code = "misspelt-variable"
    check(code, "p(Proc) o- q(«Porc»).", "`Proc`?", "p(Proc) o- q(Proc).", "p(Proc) o- q(_).")
    check(code, "p(«Nounce») | q(Nonce) o- r(Nonce).")
    check(code, "p(Id) o- q(«ID»).")
    check(code, "a o- forall Key. p(Key, «Kye»).")
    check(code, "a o- (forall Key. p(Key)) | q(Kye).")


@pytest.mark.parametrize(
    "pair",
    ["Na, Nb", "Key1, Key2", "Key, Key2", "KeyA, KeyB", "Msg, Msgs", "Req, Res", "Next, Text"],
)
def test_variables_that_differ_on_purpose(pair):
    check("misspelt-variable", f"p({pair}) o- top.")


def test_unused_forall():
    check("unused-forall", "a o- forall «X». p(Y).", "`X`", "a o- p(Y).")
    check("unused-forall", "forall x, «y». p(x) o- a.", "`y`", "forall x. p(x) o- a.")
    check("unused-forall", "a o- b | forall «X». c & d.", "`X`")


def test_shadowing_forall():
    check("shadowing-forall", "p(X) o- ∀«X». q(X).", "a new name", "p(X) o- ∀X1. q(X1).")
    check("shadowing-forall", "goal forall x. p(x) | forall «x». q(x).")
    check("shadowing-forall", "a o- (forall X. p(X)) | forall X. q(X).")


def test_duplicates():
    check("duplicate-label", "l: a o- b. goal «l»: a.", "twice", "l: a o- b. goal l_2: a.")
    first = "p(X) | q o- a | a.\n"
    check("duplicate-clause", first + "«l: q | p(Y) o- a^2.»\n", "repeats", first)
    check("duplicate-clause", "a o- b. a o- b when no c. a o- top. reachable a.")
    check("duplicate-clause", "p(X, X) o- top. p(X, Y) o- top. invariant p(X, Y) o- top.")


def test_correct_specs_stay_quiet():
    assert lint(Document.parse(LOCK)) == []
    found = [
        (path.name, each.code)
        for path in [*SPECS, *CONFORMANCE, *DATA.glob("protocols/*/*.lo")]
        for each in lint(Document.parse(path.read_text(encoding="utf-8")))
        if each.severity is not Severity.HINT
    ]
    assert found == [("shadowing.lo", "shadowing-forall")]


def test_a_broken_file_is_not_linted():
    assert lint(Document.parse("p(x) o- ")) == []


@given(any_programs)
def test_every_fix_gives_a_spec(text):
    for diagnostic in lint(Document.parse(text)):
        for fix in diagnostic.fixes:
            program = program_of(applied(text, fix.edits))
            if diagnostic.code in ("shadowing-forall", "duplicate-label"):
                assert program == program_of(text)
