import subprocess
import sys

import pytest

from lo_lsp.syntax import piece_list
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.formatter import format_text
from lo_lsp.syntax.limits import MAX_COUNT, MAX_ERRORS, MAX_NESTING
from lo_lsp.syntax.source import Span
from tests.syntax.texts import program_of

CAPPED = """
import resource
resource.setrlimit(resource.RLIMIT_AS, (512 << 20, 512 << 20))
from lo_lsp.syntax.document import Document
for text in [
    "a o- b.\\n" * 2_000_000,
    "(" * 7_000_000,
    "a o- " + "(" * 20_000 + "b" + ")" * 20_000 + ".",
    "a o- " + "forall X. " * 5_000 + "b.",
    "p(" + "f(" * 20_000 + "a" + ")" * 20_001 + " o- b.",
    "p^" + "9" * 9_000 + " o- b.",
    "a" + "\\u0301\\u0316" * 500_000 + " o- b.",
    "a o- " + " | ".join(["(a & b)"] * 500) + ".",
    "a o- '" + "x" * 1_000_000,
]:
    print(*[error.code for error in Document.parse(text).errors])
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on address space")
def test_past_a_limit_comes_a_refusal_within_a_cap_on_memory_and_time():
    run = subprocess.run([sys.executable, "-c", CAPPED], capture_output=True, text=True, timeout=60)
    assert run.stdout.splitlines() == [
        *["too-large"] * 2,
        *["too-deep"] * 3,
        "bad-count",
        "bad-name",
        "too-many-branches",
        "unclosed-quote",
    ], run.stderr


@pytest.mark.parametrize(
    "text",
    [
        "a o- " + "a | (" * MAX_NESTING + "b" + ")" * MAX_NESTING + ".",
        "a o- " + "a | forall X. " * MAX_NESTING + "b.",
        "p(" * MAX_NESTING + "a" + ")" * MAX_NESTING + " o- b.",
        "a o- " + " | ".join(["(forall X. p(X))"] * 300) + ".",
        "a o- " + " | ".join(["b"] * 5_000) + ".",
        "a o- " + " | ".join(["(a & b)"] * 12) + ".",
        f"p^{MAX_COUNT} o- q({'9' * 10_000}).",
    ],
    ids=range(7),
)
def test_up_to_a_limit_all_is_well(text):
    assert program_of(format_text(text)) == program_of(text)


def test_too_many_statements_until_some_go(monkeypatch):
    monkeypatch.setattr(piece_list, "MAX_STATEMENTS", 3)
    document = Document.parse("a o- b.\n" * 3).edited(Span(0, 0), "c o- d.\n")
    assert [error.code for error in document.errors] == ["too-large"]
    assert len(document.edited(Span(0, 8), "").spec.clauses) == 3


def test_errors_stop_at_a_page():
    errors = Document.parse("a.\n" * 500).errors
    assert [error.code for error in errors] == ["missing-arrow"] * MAX_ERRORS + ["too-many-errors"]
