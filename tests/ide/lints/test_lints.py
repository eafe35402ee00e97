import pytest
from hypothesis import given

from lo_lsp.ide.lints import lint
from lo_lsp.syntax.document import Document
from tests.syntax.texts import CONFORMANCE, LOCK, SPECS, applied, program_of, programs, underlined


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


def test_no_property():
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
    check(code, "goal p(«y»).", "`forall y.`", "goal p('y').")
    check(code, "forall x. p(x, 'y', a) | z o- forall z. q(z).")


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
    check("duplicate-clause", "p(X, X) o- top. p(X, Y) o- top. invariant p(X, Y) o- top.")


def test_correct_specs_stay_quiet():
    assert lint(Document.parse(LOCK)) == []
    found = [
        (path.name, each.code)
        for path in SPECS + CONFORMANCE
        for each in lint(Document.parse(path.read_text(encoding="utf-8")))
    ]
    assert found == [("shadowing.lo", "shadowing-forall")]


def test_a_broken_file_is_not_linted():
    assert lint(Document.parse("p(x) o- ")) == []


@given(programs)
def test_every_fix_gives_a_spec(text):
    for diagnostic in lint(Document.parse(text)):
        for fix in diagnostic.fixes:
            program = program_of(applied(text, fix.edits))
            if diagnostic.code in ("shadowing-forall", "duplicate-label"):
                assert program == program_of(text)
