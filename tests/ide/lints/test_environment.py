import pytest

from lo_lsp.ide.lints.environment import environment_clauses
from lo_lsp.syntax.document import Document

MARK = "% lo-lsp: environment"


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("text", "marked"),
    [
        ("a o- b.\nb o- c.", set()),
        (f"{MARK}\na o- b.\n% Doc.\nb o- c.\n\nc o- d.", {0, 1}),
        (f"a o- b.\n\n% Doc.\n{MARK}\nb o- c. c o- d.\n  \nd o- e.", {1, 2}),
        (f"a o- b.\n\n{MARK}\n\ngoal a.\nb o- c.", {1}),
        (f"a o- b.\n{MARK}\nb o- c.\nc o- d.", {1}),
        (f"a o- b. {MARK}\nb o- c.", {0}),
        (f"a o- b.\nb {MARK}\n  o- c.\nc o- d.", {1}),
        (f"a o- b.\n{MARK}", set()),
    ],
)
def test_the_comment_marks_a_paragraph_or_one_rule(text, marked, line_end):
    assert environment_clauses(Document.parse(text.replace("\n", line_end)).spec) == marked
