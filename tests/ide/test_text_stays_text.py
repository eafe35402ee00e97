import json
import re
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

from lo_lsp.ide.export import export
from lo_lsp.ide.hover import hover
from lo_lsp.syntax.names import name_text
from tests.ide.analysed import opened

HOSTILE = [
    "[run](command:quit)",
    "<img src=x onerror=y>",
    "``` **bold** `",
    "`](x) ![a](b)",
    r"\input{x} $ % & ^ _ # ~ ⊤",
    "\x1b[31m\x07\u202e",
    "; end %% $$x$$ #35; wrap:",
]


def spec_with(text):
    name, comment = name_text(text), text.replace("\x07", "")
    return (
        f"{name}: s o- {name}({name}).\n% {comment}\n%\n% # {comment}\n"
        f"{name}({name}) o- top.\n{name}(X)^2 o- top.\ngoal s.\nprove {name}.\n"
    )


def exported(text, form):
    _, analysis = opened(spec_with(text))
    return export(analysis, analysis.derivation(analysis.subjects[0]), form)


@pytest.mark.parametrize("text", HOSTILE)
def test_in_hovers(text):
    document, analysis = opened(spec_with(text))
    hovers = {
        found.markdown for n in range(len(document.text)) if (found := hover(document, analysis, n))
    }
    for markdown in hovers:
        tokens = [t for top in MarkdownIt().parse(markdown) for t in (top, *(top.children or ()))]
        assert not {t.type for t in tokens} & {
            "link_open",
            "image",
            "html_inline",
            "html_block",
            "heading_open",
        }
        assert "\x1b" not in markdown
    assert any(name_text(text) in markdown for markdown in hovers)


@pytest.mark.parametrize("text", HOSTILE)
def test_in_pictures_and_data(text):
    picture = ElementTree.fromstring(exported(text, "svg"))
    assert {element.tag.split("}")[1] for element in picture.iter()} == {
        "svg",
        "rect",
        "g",
        "text",
        "path",
        "circle",
    }
    assert any(name_text(text)[:25] in (element.text or "") for element in picture.iter())
    assert json.loads(exported(text, "json"))["steps"][0]["clause"]["name"] == name_text(text)
    assert name_text(text) in exported(text, "text")


@pytest.mark.parametrize("text", HOSTILE)
def test_in_charts(text):
    name = name_text(text)
    rules = f"{name}: {name}(0) o- {name}(1) | m({name}).\nr(0) | m(_) o- r(1).\n"
    _, analysis = opened(f"{rules}r(1) o- top.\ngoal {name}(0) | r(0).\n")
    derivation = analysis.derivation(analysis.subjects[0])
    chart = ElementTree.fromstring(export(analysis, derivation, "svg"))
    assert any(name[:12] in (each.text or "") for each in chart.find("*[@class='message']"))
    arrow = export(analysis, derivation, "mermaid").splitlines()[4].removeprefix("    p0->>p1: ")
    assert not set(re.sub(r"#\d+;", "", arrow)) & set("<>#;%$&`:")
    assert re.sub(r"#(\d+);", lambda code: chr(int(code[1])), arrow) == f"m({name})"
    assert json.loads(export(analysis, derivation, "itf"))["states"][1]["mbt::actionTaken"] == text


def test_in_latex():
    figure = exported(HOSTILE[4], "latex").split(r"\begin{prooftree}")[1]
    assert (
        r"\symbol{92}input\symbol{123}x\symbol{125} \symbol{36} \symbol{37} \symbol{38}" in figure
    )
    assert not set("%&#~") & set(figure)
