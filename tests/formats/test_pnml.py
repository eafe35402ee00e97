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


def specific(content):
    return f'<toolspecific tool="any" version="1">{content}</toolspecific>'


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
    "marking",
    [
        "<initialMarking><token><value>2</value></token></initialMarking>",
        "<initialmarking><value><text>2</text></value></initialmarking>",
        '<initialMarking text="2"><graphics/></initialMarking>',
        '<initialMarking><text value="2"/></initialMarking>',
        label("marking", "Default,2,Red,0", "value"),
        specific("<tokens>2</tokens>"),
    ],
)
def test_spellings_of_a_marking(marking):
    assert statements(read_pnml(net(marking)))[-1] == "goal p^2."


@pytest.mark.parametrize(
    ("arc", "clause"),
    [
        ('<inputArc {}><inscription text="2"/></inputArc>', "p^2 o- bot"),
        ('<arc {} type="timed" inscription="[0,inf)" weight="2"/>', "p^2 o- bot"),
        ('<arc {} type="normal" inscription="1" weight="2"/>', "p^2 o- bot"),
        ('<transportArc source="p" transition="t" target="p" weight="2"/>', "p^2 o- p^2"),
        ('<arc {}><type value="test"/></arc>', "p o- p"),
        ("<arc {}><arctype><text>reset</text></arctype></arc>", "bot o- bot each p o- bot"),
        ("<inhibitorArc {}/>", "bot o- bot when no p"),
        ("<arc {}><arcType>Inhibitor</arcType><inscription/></arc>", "bot o- bot when no p"),
        ('<arc {} xsi:type="ext:InhibitorArc"/>', "bot o- bot when no p"),
        ('<arc {} inhibitor="true"/>', "bot o- bot when no p"),
        ('<arc {} inhibitor="false"/>', "p o- bot"),
        ("<arc {}>" + specific("<inhibitor/>") + "</arc>", "bot o- bot when no p"),
        ("<arc {}>" + specific('<property key="type">read</property>') + "</arc>", "p o- p"),
        ("<arc {}>" + specific('<line type="solid"/>') + "</arc>", "p o- bot"),
    ],
)
def test_spellings_of_an_arc(arc, clause):
    nodes = '<place id="p"/><transition id="t"/>' + arc.format('source="p" target="t"')
    assert statements(read_pnml(f"<pnml><net>{nodes}</net></pnml>".encode()))[0] == f"t: {clause}."


def test_a_capacity_is_a_place_for_the_room():
    place = label("capacity", 3) + label("initialMarking", 2) + label("finalMarking", 1)
    assert statements(read_pnml(net(place))) == [
        "t: p o- p_room.",
        "final: p | p_room^2 o- one.",
        "goal p^2 | p_room.",
    ]


def test_a_subprocess_stands_for_its_transition():
    inside = (
        '<place id="p"/><place id="q"/><transition id="u"/><arc source="p" target="u" weight="2"/>'
    )
    assert statements(read_pnml(net(more=f'<page id="t"><net>{inside}</net></page>'))) == [
        "u: p^2 o- bot.",
        "goal bot.",
    ]


def test_only_a_final_marking_is_final():
    assert [origin.final for origin in read_pnml(ORDER.encode()).clauses] == [False, False, True]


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
        (net(arc='<type value="flush"/>'), "net-unsupported", 4, "type `flush`"),
        (net(arc="<type><inhibitor/></type>"), "net-unsupported", 4, "`inhibitor` in `type`"),
        (net(arc=specific("<arcType>equal</arcType>")), "net-unsupported", 4, "`equal`"),
        (net(arc=specific("<head>inhibiting</head>")), "net-unsupported", 4, "`head`"),
        (net(arc=specific("read")), "net-unsupported", 4, "`toolspecific`"),
        (net(arc=specific("<flush/>")), "net-unsupported", 4, "`flush`"),
        (net(arc='<type value="normal"/><inhibitor/>'), "net-duplicate", 4, "two ways"),
        (net(more='<inhibitorArc source="t" target="p"/>'), "net-unsupported", 5, "at a place"),
        (net(more='<inhibitorArc source="p" target="t" weight="0"/>'), "net-unsupported", 5, "0"),
        (net(more='<arc source="p" target="t" inscription="[2,5]"/>'), "net-unsupported", 5, "age"),
        (net(transition=label("delay", 3)), "net-unsupported", 3, "`delay`"),
        (net(transition=label("type", "XOR")), "net-unsupported", 3, "of type `XOR`"),
        (net(transition=specific("<guard>x &gt; 1</guard>")), "net-unsupported", 3, "`guard`"),
        (net("<token>1</token>"), "net-unsupported", 2, "`token`"),
        (net("3"), "net-unsupported", 2, "in no label"),
        (net("<initialMarking><token/></initialMarking>"), "net-unsupported", 2, "`token`"),
        (net('<initialMarking count="2"/>'), "net-unsupported", 2, "`count`"),
        (net(f"<initialMarking>{specific('2')}</initialMarking>"), "net-unsupported", 2, "toolsp"),
        (net("<initialMarking>2<text>3</text></initialMarking>"), "net-duplicate", 2, "two ways"),
        (net(more='<finalmarkings><place idref="p"/></finalmarkings>'), "net-unsupported", 5, "pl"),
        (
            net(more='</page></net><place id="q"/><x><x>').replace(
                b"</page></net></p", b"</x></x></p"
            ),
            "net-syntax",
            5,
            "outside",
        ),
        (net(more=specific("<priorities><over/></priorities>")), "net-priority", 5, "priorities"),
        (
            net(
                transition=specific('<property key="priority">1</property>'),
                more='<transition id="u"/>',
            ),
            "net-priority",
            5,
            "`priority`",
        ),
        (
            net(more=f"<transition id='u'>{specific('<type>IMMEDIATE</type>')}</transition>"),
            "net-priority",
            5,
            "at once",
        ),
        (
            net(more='<page id="t"><net><transition id="u"/></net></page>'),
            "net-unsupported",
            3,
            "`p`",
        ),
        (net(more="</page></net><net><page>"), "net-unsupported", 5, "2 nets"),
        (net(label("capacity", 1) + label("initialMarking", 2)), "net-capacity", 1, "capacity"),
        (net(more='<transition id="u" priority="2"/>'), "net-priority", 5, "`priority`"),
        (net(kind="grammar/symmetricnet"), "net-coloured", 1, "`symmetricnet`"),
        (net(arc="<hlinscription/>"), "net-coloured", 4, "`hlinscription`"),
        (net(label("initialMarking", "Default,1,Red,2")), "net-coloured", 2, "Red"),
        (net(arc="<inscription><structure/></inscription>"), "net-coloured", 4, "`inscription`"),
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
