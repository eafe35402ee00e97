import json
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lark import Lark, Token, UnexpectedToken

from lo_lsp.syntax.parser import Stuck, parse
from lo_lsp.syntax.tables import COPY, built_from, grammar_text, tables_for
from lo_lsp.syntax.tokens import scan
from tests.syntax.texts import any_programs, soups

LARK = Lark(grammar_text(), parser="lalr", lexer="basic", start="statement")


def test_parsing_needs_no_lark():
    """If this fails, run `python -m lo_lsp.syntax.tables`."""
    script = "import sys, lo_lsp.syntax.document; print('lark' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"


def test_the_copy_is_what_lark_makes():
    assert json.loads(json.dumps(built_from(grammar_text())._asdict())) == json.loads(
        COPY.read_text()
    )


def test_a_changed_grammar_takes_effect_at_once():
    assert tables_for(grammar_text().replace('WITH: "&"', 'WITH: "@"')).terminals["WITH"] == "@"


@pytest.mark.parametrize("content", [None, "", "[]", '{"checksum": 1}'])
def test_a_missing_or_damaged_copy_does_no_harm(tmp_path, content):
    copy = tmp_path / "tables.json"
    if content is not None:
        copy.write_text(content)
    assert tables_for(grammar_text(), copy).states == tables_for(grammar_text()).states


@given(st.one_of(any_programs, soups), st.integers(0, 40))
def test_parsing_stops_where_lark_does(text, length):
    kinds = tuple(token.kind for token in scan(text))[:length]
    lark = LARK.parse_interactive("")
    try:
        for index, kind in enumerate([*kinds, "$END"]):
            lark.feed_token(Token(kind, index))
    except UnexpectedToken as error:
        assert parse(kinds) == Stuck(error.token.value)
    else:
        assert not isinstance(parse(kinds), Stuck)
