import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lo_lsp.cli.main import run
from lo_lsp.syntax.formatter import format_text
from lo_lsp.syntax.printer import ASCII, UNICODE, line_end_of
from tests.syntax.texts import (
    CONFORMANCE,
    LOCK,
    SPECS,
    WITH_CONDITIONS,
    any_programs,
    comments_of,
    program_of,
)


def check(before, after, spelling=None):
    assert format_text(before, spelling) == after
    assert format_text(after, spelling) == after


def test_spacing_and_blank_lines():
    check(
        "\n\n l :p (X ,a)^ 2|q o-( r&s )|forall  Y,Z .t(\nY) .goal\tq .\n\n\n% End.  ",
        "l: p(X, a)^2 | q o- (r & s) | forall Y, Z. t(Y).\ngoal q.\n\n% End.\n",
    )
    check(" \n", "")
    check("  % Alone.", "% Alone.\n")


def test_labels_stay_aligned_where_the_author_aligned_them():
    check(LOCK, LOCK)
    check(
        "a:  p o- q.\nbb: p o- r.\nlong: p o- s.", "a:    p o- q.\nbb:   p o- r.\nlong: p o- s.\n"
    )
    check("a:     p o- q.\nbb: p o- r.", "a: p o- q.\nbb: p o- r.\n")


def test_comments_and_line_breaks_stay_in_place():
    check(
        "a|  % first\n\n% own line\nb\no- c.   % last\n",
        "a |  % first\n    % own line\n    b\n    o- c.   % last\n",
    )


def test_line_ends_and_byte_order_mark_are_kept():
    check("\ufeff% Doc.\r\na o- b.c o- d.", "\ufeff% Doc.\r\na o- b.\r\nc o- d.\r\n")
    check("a o- b.\rc o- d.", "a o- b.\rc o- d.\r")


def test_spellings():
    ascii_text = "bot o- top | forall X. p(X, 'top | o-'). % top\np o- one.\n"
    unicode_text = "⊥ ⟜ ⊤ ⅋ ∀X. p(X, 'top | o-'). % top\np ⟜ 𝟏.\n"
    check(ascii_text, unicode_text, UNICODE)
    check(unicode_text, ascii_text, ASCII)


def test_a_long_statement_wraps():
    def atoms(count):
        return " | ".join(["a_long_predicate(X)"] * count)

    check(
        f"l: {atoms(2)} o- {atoms(6)}.",
        f"l: {atoms(2)}\n    o- {atoms(4)}\n    | {atoms(2)}.\n",
    )


def test_conditions_in_both_spellings():
    ascii_text = "?p(X) o- q when X != a, X <= -1, no (r(U) when U >= X) each s o- bot.\n"
    check("? p(X)o-q when X!=a,X<=-1,no(r(U)when U>=X)each s o-bot.", ascii_text)
    check(ascii_text, "?p(X) ⟜ q when X ≠ a, X ≤ -1, no (r(U) when U ≥ X) each s ⟜ ⊥.\n", UNICODE)
    check(format_text(ascii_text, UNICODE), ascii_text, ASCII)
    check("reachable(p|q). no (X) o- when (X).", "reachable (p | q).\nno(X) o- when(X).\n")


def test_a_long_statement_breaks_before_its_when_and_each_each():
    absent = ["no a_rather_long_predicate(X, _)"] * 4
    check(
        f"p(X) o- q when {', '.join(absent)} each a o- b when X < c each c o- d.",
        f"p(X) o- q\n    when {', '.join(absent[:2])},\n    {', '.join(absent[2:])}\n"
        "    each a o- b when X < c\n    each c o- d.\n",
    )


def test_a_broken_file_is_left_alone():
    assert format_text("a  o-  b") is None


@pytest.mark.parametrize("path", SPECS + CONFORMANCE, ids=lambda path: path.name)
def test_tidy_files_change_only_where_lines_are_too_long(path):
    text = path.read_text(encoding="utf-8")
    formatted = format_text(text)
    assert formatted.split() == text.split()
    assert formatted == text or max(map(len, text.splitlines())) > 100


@pytest.mark.parametrize("path", WITH_CONDITIONS, ids=lambda path: path.name)
def test_tidy_files_with_conditions_keep_their_words(path):
    text = path.read_text(encoding="utf-8")
    assert format_text(text).split() == text.split()


@settings(max_examples=200)
@given(any_programs, st.sampled_from([None, ASCII, UNICODE]))
def test_meaning_comments_and_line_ends_are_kept(text, spelling):
    formatted = format_text(text, spelling)
    assert program_of(formatted) == program_of(text)
    assert comments_of(formatted) == comments_of(text)
    assert not formatted or line_end_of(formatted) == line_end_of(text)
    assert format_text(formatted, spelling) == formatted


def test_the_command_passes_over_a_libtool_object(tmp_path):
    path, text = tmp_path / "x.lo", "# x.lo - a libtool object file\npic_object=none\n"
    path.write_text(text)
    assert run(["format", str(path)]) == 0
    assert path.read_text() == text
