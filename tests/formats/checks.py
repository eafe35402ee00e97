"""What the tests and the fuzzers both ask of a reader."""

import re

import pytest

from lo_lsp.formats.convert import lo_text
from lo_lsp.formats.errors import FormatError
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.formatter import format_document


def statements(spec):
    """The converted net, without comments and blank lines."""
    return [line for line in lo_text(spec).splitlines() if line and not line.startswith("%")]


def refusal(read, source):
    """The code, the line, the marked text and the message with which `read` refuses."""
    with pytest.raises(FormatError) as caught:
        read(source)
    check_refusal(caught.value)
    text, diagnostic = caught.value.text, caught.value.diagnostic
    start, end = diagnostic.span
    line = len(re.findall(r"\r\n?|\n", text[:start])) + 1
    return diagnostic.code, line, text[start:end], diagnostic.message


def check_refusal(error):
    start, end = error.diagnostic.span
    assert 0 <= start <= end <= len(error.text)
    assert error.diagnostic.message.isprintable()
    assert len(error.diagnostic.message) < 1000


def check_any_net(read):
    """Either a clear refusal, or a spec that converts."""
    try:
        spec = read()
    except FormatError as error:
        check_refusal(error)
        return
    for origin in (*spec.clauses, *spec.queries):
        assert 0 <= origin.span.start < origin.span.end <= len(spec.text)
    check_converts(spec)


def check_converts(spec):
    """The `.lo` text means the same, and the formatter leaves it alone."""
    document = Document.parse(lo_text(spec))
    assert not document.errors
    assert document.spec.program == spec.program
    assert format_document(document) == document.text
