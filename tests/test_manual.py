import re

import pytest

from tests.specs import PAGES, ROOT


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.DOTALL)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists()
        assert not anchor or anchor in anchors(target)


def test_each_code_that_an_editor_links_has_its_heading():
    sources = (
        path for layer in ("syntax", "ide") for path in (ROOT / "lo_lsp" / layer).rglob("*.py")
    )
    text = "".join(path.read_text("utf-8") for path in sources)
    codes = set(re.findall(r'(?:Diagnostic|error)\(\s*"([a-z-]+)"', text))
    assert {"unsafe-reachable", "missing-full-stop", "never-produced"} <= codes
    assert codes <= anchors(ROOT / "docs" / "diagnostics.md")
