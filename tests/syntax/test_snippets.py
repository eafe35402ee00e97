import json
import re

import pytest

from lo_lsp.syntax.document import Document
from tests.syntax.texts import ROOT

SNIPPETS = json.loads((ROOT / "vscode-extension/snippets.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", SNIPPETS)
def test_a_snippet_left_as_it_comes_has_no_error(name):
    body = SNIPPETS[name]["body"]
    text = body if isinstance(body, str) else "\n".join(body)
    defaults = dict(re.findall(r"\$\{(\d):([^}]*)\}", text))
    filled = re.sub(r"\$\{(\d):[^}]*\}|\$(\d)", lambda m: defaults.get(m[1] or m[2], ""), text)
    assert Document.parse(filled).errors == ()
