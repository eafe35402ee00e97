import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lo_lsp.syntax.printer import (
    ASCII,
    UNICODE,
    atom_text,
    clause_text,
    line_end_of,
    multiset_text,
    name_text,
    spelling_of,
    variable_name,
)
from tests.syntax.texts import any_programs, program_of


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("clé_2", "clé_2"),
        ("Bob", "'Bob'"),
        ("top", "'top'"),
        ("12", "'12'"),
        ("", "''"),
        ("it's", r"'it\'s'"),
        (r"\textbf{x}", r"'\textbf{x}'"),
        ("end\\", r"'end\\'"),
        ("a\n\x1b[0m", r"'a\u{a}\u{1b}[0m'"),
    ],
)
def test_names_are_quoted_only_as_far_as_they_need(name, text):
    assert name_text(name) == text


@given(st.text() | st.text("\\'‘’u{}a1-\n\u0301é"))
def test_any_name_reads_back_in_any_position(name):
    atom = (name, name, (name, 0))
    assert program_of(f"{atom_text(atom, variable_name)} o- top.").clauses[0].head == ((atom, 1),)


@given(any_programs, st.sampled_from([ASCII, UNICODE]))
def test_a_printed_clause_reads_back(text, spelling):
    for clause in program_of(text).clauses:
        keyword = "" if clause.kind == "clause" else f"{clause.kind} "
        printed = f"{keyword}{clause_text(clause, variable_name, spelling)}."
        assert program_of(printed).clauses == (clause,)


def test_multisets():
    state = ((("p", -1, "7"), 2), (("q",), 1))
    assert multiset_text(state, lambda _: "n1") == "p(n1, 7)^2 | q"
    assert multiset_text(state, lambda _: "n", UNICODE, expand=True) == "p(n, 7) ⅋ p(n, 7) ⅋ q"
    assert multiset_text((), variable_name) == "bot"


def test_variable_names_differ():
    names = [variable_name(number) for number in range(100)]
    assert names[:3] == ["X", "Y", "Z"] and len(set(names)) == 100


def test_the_habits_of_a_file():
    assert spelling_of("% a o- b\n'o-' ⟜ c.") is UNICODE
    assert spelling_of("% ⟜\na o- b.") is spelling_of("") is ASCII
    assert [line_end_of(text) for text in ("a\r\nb\n", "a\rb", "a")] == ["\r\n", "\r", "\n"]


def test_printing_does_not_load_the_parser():
    script = (
        "import sys, lo_lsp.syntax.printer, lo_lsp.syntax.libtool;"
        "print('lo_lsp.syntax.parser' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"
