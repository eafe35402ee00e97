from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lo_lsp.syntax import piece_list
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.source import Span
from tests.syntax.texts import FRAGMENTS, LOCK, any_programs, everything_about, soups

edits = st.tuples(
    st.floats(0, 1), st.sampled_from([0, 0, 1, 2, 9, 80]), st.sampled_from(["", *FRAGMENTS])
)


@settings(max_examples=200)
@given(
    st.one_of(any_programs, soups, st.just(LOCK)), st.lists(edits, max_size=8), st.integers(1, 3)
)
def test_incremental_equals_fresh(text, changes, block_size):
    with mock.patch.object(piece_list, "_BLOCK_SIZE", block_size):
        document = Document.parse(text)
        for place, length, new_text in changes:
            start = round(place * len(document.text))
            span = Span(start, min(start + length, len(document.text)))
            document = document.edited(span, new_text)
            assert everything_about(document) == everything_about(Document.parse(document.text))


def test_typing_a_file_in_and_deleting_it():
    document = Document.parse("")
    for offset, character in enumerate(LOCK):
        document = document.edited(Span(offset, offset), character)
    assert everything_about(document) == everything_about(Document.parse(LOCK))
    for _ in LOCK:
        document = document.edited(Span(0, 1), "")
    assert everything_about(document) == everything_about(Document.parse(""))


@pytest.mark.parametrize("whole_text", [False, True])
@pytest.mark.parametrize("separator", ["\n", " "])
def test_an_edit_reads_only_the_statement_that_it_touches(separator, whole_text):
    text = separator.join(f"p{number} o- q." for number in range(500))
    before = Document.parse(text)
    offset = text.index("p250") + 1
    if whole_text:
        after = before.edited(Span(0, len(text)), text[:offset] + "x" + text[offset:])
    else:
        after = before.edited(Span(offset, offset), "x")
    pairs = zip(before.spec.program.clauses, after.spec.program.clauses, strict=True)
    assert [index for index, (old, new) in enumerate(pairs) if old is not new] == [250]
    assert before.text == text
