from xml.sax.saxutils import quoteattr

from hypothesis import given
from hypothesis import strategies as st

from lo_lsp.formats.convert import lo_text
from lo_lsp.formats.mist import read_mist
from lo_lsp.formats.pnml import read_pnml
from lo_lsp.syntax.document import Document
from tests.formats.checks import check_converts
from tests.formats.samples import MUTEX

AWKWARD = [
    "top",
    "goal",
    "init",
    "X",
    "_",
    "1",
    "-1",
    "o-",
    "a'b",
    "a\\",
    "%",
    "?p",
    "no",
    "é",
    "e\u0301",
    "𝟏",
]
names = st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=4).filter(
    lambda name: name.isprintable() and name.strip()
)


@given(st.lists(names, min_size=2, max_size=6, unique=True))
def test_any_names_parse_back_and_stay_apart(ids):
    transition, *places = map(quoteattr, ids)
    place = "<place id={0} initialMarking='1'/><arc source={0} target={1}/>"
    nodes = "".join(place.format(each, transition) for each in places)
    spec = read_pnml(f"<pnml><net><transition id={transition}/>{nodes}</net></pnml>".encode())
    check_converts(spec)
    assert len(spec.program.clauses[0].head) == len(places)


def test_a_mist_net_parses_back():
    check_converts(read_mist(MUTEX))


def test_long_statements_are_wrapped():
    places = [f"place_{number}" for number in range(40)]
    marking = ", ".join(f"{place} = 2" for place in places)
    spec = read_mist(f"vars {' '.join(places)} rules init {marking} target {marking}")
    check_converts(spec)
    assert max(map(len, lo_text(spec).splitlines())) <= 100


def test_a_net_without_a_target_shows_how_to_add_one():
    text = lo_text(read_pnml(b'<pnml><net><place id="P" initialMarking="1"/></net></pnml>'))
    assert "%   overflow: 'P'^2 o- top." in text
    assert len(Document.parse(text.replace("%   ", "")).spec.program.clauses) == 1
    assert "overflow" not in lo_text(read_mist(MUTEX))
