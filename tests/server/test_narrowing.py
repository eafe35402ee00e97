"""An edit touches only what it changes."""

from hypothesis import given
from hypothesis import strategies as st

from benchmarks.lsp_stream import Buffer
from lo_lsp.server.narrowing import differences, narrowed
from lo_lsp.syntax.source import Span, TextEdit

TEXTS = st.lists(st.sampled_from(["a", "b", ".", "o-", " ", "\n", "\r\n", "\r"])).map("".join)


def test_formatting_leaves_tidy_lines_alone(wire):
    wire.start()
    wire.configure(spelling="ascii")
    tidy = "p o- q.\n\np o- q.\n"
    spec = Buffer(wire, f"p  o- q.\n{tidy}p o- q. \n\n\n{tidy}p ⟜ ⊤.\n{tidy}p|p o- q.")
    edits = spec.request("formatting", options={"tabSize": 2, "insertSpaces": True})
    lines = {(each["range"]["start"]["line"], each["range"]["end"]["line"]) for each in edits}
    assert lines == {(0, 0), (4, 4), (6, 7), (10, 10), (14, 14)}


@given(TEXTS, TEXTS)
def test_the_narrow_edits_have_the_same_effect_and_split_no_crlf(old, new):
    text = result = f"<{old}>"
    edits = list(narrowed(text, TextEdit(Span(1, len(old) + 1), new)))
    for edit in reversed(edits):
        assert not any(text[end - 1 : end + 1] == "\r\n" for end in edit.span)
        result = result[: edit.span.start] + edit.text + result[edit.span.end :]
    assert result == f"<{new}>"
    assert bool(edits) == (old != new)


@given(st.dictionaries(st.sampled_from(range(0, 400, 100)), TEXTS))
def test_a_whole_text_comes_apart_into_its_changes(inserted):
    lines = [f"p{n} o- q.\r\n" for n in range(400)]
    text, new = "".join(lines), "".join(inserted.get(n, "") + line for n, line in enumerate(lines))
    for edit in list(differences(text, new)):
        assert edit.span.end - edit.span.start < 10
        text = text[: edit.span.start] + edit.text + text[edit.span.end :]
    assert text == new
