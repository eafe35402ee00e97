"""The chart as it is drawn, measured from its SVG alone. The themes change only its colours."""

import re
from itertools import combinations, product
from unicodedata import east_asian_width
from xml.etree import ElementTree

import pytest

from lo_lsp.ide.chart.events import chart_of
from lo_lsp.ide.chart.model import Action, Message
from lo_lsp.ide.chart.svg import chart_picture
from lo_lsp.ide.export import FORMATS, export
from tests.ide.export.runs import PROTOCOLS, found, protocol, random_run

ADVANCE, ASCENT, DESCENT = 0.603 * 12, 11, 3
"""Of DejaVu Sans Mono and Menlo, the widest of the usual fonts."""
NAMES = sorted(f"{path.parent.name}/{path.stem}" for path in PROTOCOLS.glob("*/*.lo"))
BROKEN = [
    *(name for name in NAMES if name.endswith("_flawed")),
    *(f"terms/{name}" for name in ("nspk", "ffgg", "nssk_old_key", "oauth_code", "pkcs11")),
]


def text_box(text):
    width = ADVANCE * sum(1 + (east_asian_width(c) in "WF") for c in text.text)
    left = (
        float(text.get("x"))
        - width * {"start": 0, "middle": 0.5, "end": 1}[text.get("text-anchor")]
    )
    return left, float(text.get("y")) - ASCENT, left + width, float(text.get("y")) + DESCENT


def shape_box(shape):
    if shape.get("width"):
        x, y, width, height = (float(shape.get(key, 0)) for key in ("x", "y", "width", "height"))
        return x, y, x + width, y + height
    if shape.get("points"):
        points = [tuple(map(float, point.split(","))) for point in shape.get("points").split()]
    else:
        x, y, way, to = re.fullmatch(r"M(\d+) (\d+)([HV])(\d+)", shape.get("d")).groups()
        points = [
            (float(x), float(y)),
            (float(to), float(y)) if way == "H" else (float(x), float(to)),
        ]
    xs, ys = zip(*points, strict=True)
    return min(xs) - 1, min(ys) - 1, max(xs) + 1, max(ys) + 1


def meet(a, b):
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def holds(a, b):
    return a[0] <= b[0] and a[1] <= b[1] and b[2] <= a[2] and b[3] <= a[3]


def assert_nothing_overlaps(svg):
    root = ElementTree.fromstring(svg)
    page = shape_box(root.find("{*}rect"))
    lifelines = list(map(shape_box, root.findall("{*}path")))
    boxes, labels, arrows = [], [], []
    for group in root.iterfind(".//{*}g"):
        texts = list(map(text_box, group.findall("{*}text")))
        assert not any(meet(a, b) for a, b in combinations(texts, 2))
        if (rect := group.find("{*}rect")) is not None:
            assert all(holds(shape_box(rect), text) for text in texts)
            boxes.append(shape_box(rect))
        else:
            labels += texts
            arrows += map(shape_box, group.findall("{*}path") + group.findall("{*}polygon"))
    assert all(holds(page, each) for each in boxes + labels + arrows)
    assert not any(meet(a, b) for a, b in combinations(boxes + labels, 2))
    assert not any(meet(a, b) for a, b in product(boxes + labels, arrows))
    assert not any(meet(a, b) for a, b in product(labels, lifelines))
    # A box hides its own lane's line, and no other. The ending stands below them all.
    assert all(
        sum(meet(box, line) for line in lifelines) <= 1 for box in boxes[: -len(lifelines) - 1]
    )


def assert_tells_the_run(chart, derivation):
    """Each step is drawn at most once, and each arrow carries something that its step gave."""
    drawn = [step for event in chart.events if isinstance(event, Action) for step in event.steps]
    assert len(drawn) == len(set(drawn))
    assert len(drawn) == derivation.length or "Not drawn" in chart.notes[-1]
    assert len({lane.title for lane in chart.lanes}) == len(chart.lanes)
    for message in (event for event in chart.events if isinstance(event, Message)):
        assert message.source != message.target
        assert message.sent <= message.received
        after = (
            derivation.steps[message.sent].firing.after if message.sent >= 0 else derivation.starts
        )
        pattern = re.sub(r"\b_\b", ".+", re.escape(message.content.partition("^")[0]))
        assert any(re.search(pattern, derivation.atom(atom)) for atom, _ in after[0])


def check(run):
    if chart := chart_of(*run):
        assert_tells_the_run(chart, run[1])
        assert_nothing_overlaps(chart_picture(*run))
    return chart


@pytest.mark.parametrize("name", BROKEN)
def test_the_run_that_breaks_a_protocol(name):
    assert check(found(protocol(name)))


def test_random_runs_of_every_protocol():
    runs = [random_run(protocol(name), seed, steps=20) for seed, name in enumerate(NAMES)]
    assert sum(bool(check(run)) for run in runs) > len(NAMES) // 2
    assert all(export(*run, form).strip() for run in runs[::6] for form in FORMATS)


def test_a_rule_may_copy_a_persistent_fact():
    assert check(random_run("?k o- ?k | ?k. a(X) o- a(s(X)). goal ?k | a(0) | a(1).", 0))


@pytest.mark.parametrize("word", ["w" * 300, "鍵" * 90, "'" + "a b " * 60 + "'"], ids=len)
def test_long_and_wide_names(word):
    text = f"""
        {word}: a({word}) o- b({word}, {word}) | m({word}, f({word})).
        c(0) | m(_, X) o- c(X).
        c(f(_)) o- top.
        goal a({word}) | c(0).
    """
    assert check(found(text))
