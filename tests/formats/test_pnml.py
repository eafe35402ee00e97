import pytest

from lo_lsp.formats.pnml import read_pnml
from tests.formats.checks import refusal, statements
from tests.formats.samples import ORDER


def net(place="", transition="", arc="", more="", before="", kind="ptnet"):
    """A token moves from `p` through `t`. Each part has a line of its own, from 2 to 5."""
    return f"""{before}<pnml><net id="n" type="{kind}"><page id="g">
        <place id="p">{place}</place>
        <transition id="t">{transition}</transition>
        <arc id="a" source="p" target="t">{arc}</arc>
        {more}</page></net></pnml>""".encode()


def label(tag, value, holder="text"):
    return f"<{tag}><{holder}>{value}</{holder}></{tag}>"


def test_pages_references_names_and_a_final_marking():
    assert statements(read_pnml(ORDER.encode())) == [
        "ship: commandé o- 'In transit'^2.",
        "deliver: 'In transit'^2 o- done.",
        "final: done o- one.",
        "goal commandé.",
    ]


def test_origins_count_characters():
    spec = read_pnml(ORDER.encode())
    marked = [spec.text[slice(*origin.span)] for origin in spec.clauses]
    assert marked == ['<transition id="t1">', '<transition id="deliver">', "<marking>"]


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (net(more='<arc id="a" source="p" target="t"/>'), "t: p^2 o- bot. goal bot."),
        (net(more='<arc id="b" source="t" target="p" weight="3"/>'), "t: p o- p^3. goal bot."),
        (net(label("initialMarking", " 1<!-- -->0 ")), "t: p o- bot. goal p^10."),
        (net(label("initialMarking", "<![CDATA[2]]>")), "t: p o- bot. goal p^2."),
        (net("<initialMarking>2</initialMarking>"), "t: p o- bot. goal p^2."),
        (net(more='<place id="q" initialMarking="2"/>'), "t: p o- bot. goal q^2."),
        (net(label("finalMarking", 1)), "t: p o- bot. final: p o- one. goal bot."),
        (net(more="<finalmarkings><marking/></finalmarkings>"), "t: p o- bot. goal bot."),
        (net(before="<!-- a--b --->"), "t: p o- bot. goal bot."),
        (net(before='\n<?xml version="1.0"?>'), "t: p o- bot. goal bot."),
        (net(before='<!DOCTYPE pnml SYSTEM "absent.dtd">'), "t: p o- bot. goal bot."),
        (net('<toolspecific><place id="p"/></toolspecific>'), "t: p o- bot. goal bot."),
        (net(label("name", "<![CDATA[<!--a-->]]>")), "t: '<!--a-->' o- bot. goal bot."),
        (
            net(
                label("initialMarking", "Default,2", "value") + label("capacity", 0, "value"),
                label("priority", 1, "value") + label("rate", 0.5, "value"),
                label("inscription", "Default,2", "value") + '<type value="normal"/>',
            ),
            "t: p^2 o- bot. goal p^2.",
        ),
        (
            net(
                more='<referenceTransition id="r" ref="s"/><referenceTransition id="s" ref="t"/>'
                '<arc source="r" target="p"/>'
            ),
            "t: p o- p. goal bot.",
        ),
        (
            b'<x:pnml xmlns:x="urn:x"><x:module><x:net><x:transition id="t"/></x:net></x:module>'
            b"</x:pnml>",
            "t: bot o- bot. goal bot.",
        ),
    ],
)
def test_dialects(data, expected):
    assert " ".join(statements(read_pnml(data))) == expected


@pytest.mark.parametrize(
    ("places", "goal"),
    [
        ([("x", "same"), ("y", "same"), ("z", "own")], "x | y | own"),
        ([("x", "y"), ("y", "")], "x | y"),
        ([("é", ""), ("e\u0301", ""), ("é_2", "")], "é | é_3 | é_2"),
        ([("x", "two\n  lines"), ("top", ""), ("7", "")], "'two lines' | 'top' | '7'"),
    ],
)
def test_places_stay_apart(places, goal):
    place = '<place id="{}" initialMarking="1">' + label("name", "{}") + "</place>"
    data = net(more="".join(place.format(*each) for each in places))
    assert statements(read_pnml(data))[-1] == f"goal {goal}."


@pytest.mark.parametrize(
    ("data", "code", "line", "says"),
    [
        (net(arc='<type value="inhibitor"/>'), "net-zero-test", 4, "`inhibitor`"),
        (net(arc="<arctype>inhibitor</arctype>"), "net-zero-test", 4, "`inhibitor`"),
        (net(arc=label("arctype", "reset")), "net-reset", 4, "`reset`"),
        (net(more='<arc source="p" target="t" type="transport"/>'), "net-unsupported", 5, "transp"),
        (net(more='<inhibitorArc source="p" target="t"/>'), "net-unsupported", 5, "inhibitorArc"),
        (net(transition=label("delay", 3)), "net-unsupported", 3, "`delay`"),
        (net(more='<place id="q" tokens="3"/>'), "net-unsupported", 5, "`tokens`"),
        (net(more="</page></net><net><page>"), "net-unsupported", 5, "2 nets"),
        (net(label("capacity", 3)), "net-capacity", 2, "capacity"),
        (net(more='<transition id="u" priority="2"/>'), "net-priority", 5, "`priority`"),
        (net(kind="grammar/symmetricnet"), "net-coloured", 1, "`symmetricnet`"),
        (net(arc="<hlinscription/>"), "net-coloured", 4, "`hlinscription`"),
        (net(label("initialMarking", "Default,1,Red,2")), "net-coloured", 2, "Red"),
        (net(arc="<inscription><structure/></inscription>"), "net-unsupported", 4, "structure"),
        (net(arc=label("inscription", -1)), "net-syntax", 4, "`-1`"),
        (net(arc=label("inscription", "1,000")), "net-syntax", 4, "`1,000`"),
        (net(arc=label("inscription", "9" * 5000)), "net-limit", 4, "1,000,000,000"),
        (net(more='<arc source="p" target="t" weight="1000000000"/>'), "net-limit", 5, "add up"),
        (net(arc=label("inscription", 1) + label("inscription", 2)), "net-duplicate", 4, "one"),
        (net(more='<place id="t"/>'), "net-duplicate", 5, "`t` is used twice"),
        (net(more="<place/>"), "net-syntax", 5, "`id`"),
        (net(more='<arc source="p" target="p"/>'), "net-syntax", 5, "two places"),
        (net(more='<arc source="p" target="u"/>'), "net-unknown-place", 5, "`u`"),
        (net(more='<referencePlace id="r" ref="r"/>'), "net-syntax", 5, "back to itself"),
        (net(more='<referencePlace id="r" ref="t"/>'), "net-syntax", 5, "to a transition"),
        (b"<html/>", "net-syntax", 1, "`<pnml>`"),
        (net("<name>"), "xml-syntax", 2, "expected `</name>`"),
        (net(more="<place id=“q”/>"), "xml-syntax", 5, "U+201C"),
        (b"<pnml>\n<net>", "xml-syntax", 2, "ends before `</net>`"),
        (b"", "xml-syntax", 1, "no element"),
        (net(before='<!DOCTYPE pnml [<!ENTITY a "b">]>'), "xml-doctype", 1, "Remove it"),
        (net(before='<!DOCTYPE pnml [<!ENTITY a SYSTEM "a.txt">]>'), "xml-doctype", 1, "Remove"),
        (
            net(more='<place id="&a;"/>', before='<!DOCTYPE pnml SYSTEM "absent.dtd">'),
            "xml-syntax",
            5,
            "undefined entity",
        ),
    ],
    ids=lambda value: "net" if isinstance(value, bytes) else None,
)
def test_refusals(data, code, line, says):
    found_code, found_line, _, message = refusal(read_pnml, data)
    assert (found_code, found_line) == (code, line)
    assert says in message
