import dataclasses

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lo_lsp.ide.navigation.rename import RenameRefused, prepare_rename, rename
from lo_lsp.semantics.logic.formulas import Comparison
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.kinds import Kind
from tests.syntax.texts import any_programs, applied, at_cursor, comments_of, program_of


@pytest.mark.parametrize(
    ("marked", "new_name", "expected"),
    [
        ("¦p(p) o- p. % p\r\nq o- p(a).", "r", "r(p) o- p. % p\r\nq o- r(a)."),
        ("¦p o- q(a).", "q", "q o- q(a)."),
        ("p(¦a) o- a(a).", "'A b'", "p('A b') o- a('A b')."),
        ("p(¦f(a)) o- q(f(b), f).", "g", "p(g(a)) o- q(g(b), f)."),
        ("¦l: l o- q.", "Step", "Step: l o- q."),
        ("p(¦X) o- q(X). p(X) o- top.", "Res", "p(Res) o- q(Res). p(X) o- top."),
        ("p o- forall ¦X. q(X).", "n", "p o- forall n. q(n)."),
        ("¦'a b'o- q.", "p", "p o- q."),
        ("?¦p o- q when no ?p.", "?r", "?r o- q when no ?r."),
        ("¦p o- p when no p each p o- p.", "each", "each o- each when no each each each o- each."),
        ("p o- q when no r(¦U), no s(U).", "V", "p o- q when no r(V), no s(U)."),
        ("p(X) o- q(¦a, b) when X < b.", "c", "p(X) o- q(c, b) when X < b."),
        ("p(X) o- p(¦a) when X < b.", "aa", "p(X) o- p(aa) when X < b."),
        ("¦p o- q(\nr o- p", "s", "s o- q(\nr o- s"),
    ],
)
def test_rename(marked, new_name, expected):
    document, offset = at_cursor(marked)
    assert applied(document.text, rename(document, offset, new_name)) == expected


@pytest.mark.parametrize(
    ("marked", "new_name", "reason"),
    [
        ("¦p o- q.", "q", "already a predicate `q`"),
        ("p(¦a) o- q(b).", "'b'", "already a constant"),
        ("¦l: p o- q. m: q o- p.", "m", "already a label"),
        ("p(¦X, Y) o- q.", "Y", "confused with the `Y`"),
        ("p(¦X) o- forall Y. q(X, Y).", "Y", "confused with the `Y`"),
        ("p(¦a) o- forall n. q(a, n).", "n", "confused with the `n`"),
        ("p o- forall ¦N. q(N, a).", "a", "confused with the `a`"),
        ("p(¦X) o- q when no r(U).", "U", "confused with the `U`"),
        ("p(X) o- p(¦a) when X < b.", "c", "compared with `b`"),
        ("p(X, Y) o- q(X) when X >= Y. q(X) o- p(¦f(X), g(X)).", "h", "compared with `g`"),
        ("p(¦X) o- q(X).", "_", "Each `_`"),
        ("p(¦X) o- q.", "x", "would be a constant"),
        ("¦p o- q.", "P", "would be a variable"),
        ("¦p o- q.", "top", "reserved"),
        ("¦p o- q.", "a b", "`'a b'`"),
        ("¦p o- q.", "r % s", "not a name"),
        ("¦p o- q.", "7", "integer"),
        ("¦p o- q.", " ", "empty"),
        ("¦init o- q.", "start", "Add a `goal` first"),
        ("¦p o- q.", "init", "Add a `goal` first"),
        ("p ¦o- q.", "r", "no name here"),
    ],
)
def test_refusals(marked, new_name, reason):
    with pytest.raises(RenameRefused, match=reason):
        rename(*at_cursor(marked), new_name)


def test_prepare_rename():
    assert prepare_rename(*at_cursor("p o- 'a b'¦|q.")) == ((5, 10), "'a b'")
    assert prepare_rename(*at_cursor("p o- ¦top.")) is None


def up_to_names(value, numbers, is_atom=False):
    """The value with a number for each predicate, function symbol and constant."""
    if dataclasses.is_dataclass(value):
        fields = [getattr(value, field.name) for field in dataclasses.fields(value)]
        return type(value), [
            each if each in ("goal", "prove") else up_to_names(each, numbers, True)
            for each in fields
        ]
    if isinstance(value, Comparison):
        return [up_to_names(value.left, numbers), value.relation, up_to_names(value.right, numbers)]
    if isinstance(value, str):
        return str(numbers.setdefault(value, len(numbers)))
    if isinstance(value, tuple) and value and isinstance(value[0], str):
        symbol = str(numbers.setdefault((is_atom, value[0], len(value)), len(numbers)))
        return [symbol, *[up_to_names(each, numbers) for each in value[1:]]]
    if isinstance(value, tuple):
        return [up_to_names(each, numbers, is_atom) for each in value]
    return value


@given(
    any_programs, st.sampled_from(["X", "N", "x", "_", "a", "p", "f", "init", "new", "'N ew'", "7"])
)
def test_a_rename_keeps_meaning_and_comments(text, new_name):
    document = Document.parse(text)
    meaning = up_to_names(document.spec.program, {})
    tokens = [token for statement in document.statements for token in statement.tokens]
    for token in [each for each in tokens if each.kind is Kind.NAME][::3]:
        try:
            after = applied(text, rename(document, token.start, new_name))
        except RenameRefused:
            continue
        assert up_to_names(program_of(after), {}) == meaning
        assert comments_of(after) == comments_of(text)
