import pytest

from lo_lsp.formats.mist import read_mist
from tests.formats.checks import refusal, statements
from tests.formats.samples import MUTEX


def net(rules="", init="a = 1, b = 0", target="b >= 1", places="a b"):
    return f"vars {places}\nrules\n{rules}\ninit {init}\ntarget\n{target}\n"


def test_a_whole_net():
    assert statements(read_mist(MUTEX)) == [
        "t1: idle o- waiting.",
        "t2: waiting | lock o- busy.",
        "t3: busy o- idle | lock.",
        "target1: busy^2 o- top.",
        "target2: busy | lock o- top.",
        "add_idle: init o- init | idle.",
        "start: init o- idle | lock.",
        "goal init.",
    ]


@pytest.mark.parametrize(
    ("rule", "clause"),
    [
        ("a >= 1 -> b' = b + 2;", "a o- a | b^2"),
        ("a>=3->a'=a-1;", "a^3 o- a^2"),
        ("a >= 1 -> a' = a - 3;", "a^3 o- bot"),
        ("a >= 1 -> b' = b - 2;", "a | b^2 o- a"),
        ("a >= 0 -> b' = b + 0;", "bot o- bot"),
        ("a >= 1 -> a' = a;", "a o- a"),
        ("true -> a' = a + 1;", "bot o- a"),
        ("-> a' = a + 1;", "bot o- a"),
        ("a >= 2 -> ;", "a^2 o- a^2"),
        ("a >= 1 # , b >= 1; init\n -> a' = a - 1;", "a o- bot"),
        ("a ≥ 1 → a’ = a – 1;", "a o- bot"),
    ],
)
def test_a_rule(rule, clause):
    assert statements(read_mist(net(rule)))[0] == f"t1: {clause}."


def test_an_exact_start_is_the_goal():
    assert statements(read_mist(net(init="a = 2, b = 1")))[-1] == "goal a^2 | b."


def test_a_place_left_out_of_init_holds_any_number():
    assert statements(read_mist(net(init="a = 1"))) == [
        "target: b o- top.",
        "add_b: init o- init | b.",
        "start: init o- a.",
        "goal init.",
    ]


def test_a_place_that_nothing_asks_for_is_not_pumped():
    assert statements(read_mist(net(init="b = 0"))) == ["target: b o- top.", "goal bot."]


def test_an_exact_target_counts_every_place():
    assert statements(read_mist(net(init="b = 0", target="a = 0, b = 2"))) == [
        "target: b^2 o- one.",
        "add_a: init o- init | a.",
        "start: init o- bot.",
        "goal init.",
    ]


def test_places_may_be_named_as_keywords():
    rule = "init >= 1 -> init' = init - 1, target' = target + 1;"
    assert statements(read_mist(net(rule, "target = 0", "target >= 1", "init target init_2"))) == [
        "t1: init o- target.",
        "target: target o- top.",
        "add_init: init_3 o- init_3 | init.",
        "start: init_3 o- bot.",
        "goal init_3.",
    ]


def test_a_comma_joins_target_lines_from_either_side():
    spec = read_mist(net(target="a >= 1, # and\n\n b >= 1\na >= 2\n, b >= 2\nb >= 3"))
    assert statements(spec)[:3] == [
        "target1: a | b o- top.",
        "target2: a^2 | b^2 o- top.",
        "target3: b^3 o- top.",
    ]


def test_origins_point_into_the_net():
    rules = "# first\n a >= 1 -> ; # second\n b >= 1 ->\n a' = a + 1;"
    spec = read_mist(net(rules, init="a >= 1, b = 0 # start"))
    assert [spec.text[slice(*origin.span)] for origin in [*spec.clauses[:], *spec.queries]] == [
        "a >= 1 -> ;",
        "b >= 1 ->\n a' = a + 1;",
        "b >= 1",
        *["init a >= 1, b = 0"] * 3,
    ]
    assert spec.clauses[-1].label == "start"


@pytest.mark.parametrize(
    ("text", "code", "line", "marked", "says"),
    [
        (net("a >= 1 ->\na' = a + b;"), "net-transfer", 4, "a' = a + b", "a transfer"),
        (net("-> a' = b - 1;"), "net-transfer", 3, "a' = b - 1", "a transfer"),
        (net("-> a' = a + a;"), "net-transfer", 3, "a' = a + a", "a transfer"),
        (net("-> a' = 0;"), "net-reset", 3, "a' = 0", "a reset"),
        (net("a >= 1, b = 0 -> ;"), "net-zero-test", 3, "b = 0", "a zero test"),
        (net("b = 2 -> ;"), "net-upper-bound", 3, "b = 2", "an equality test"),
        (net("b <= 2 -> ;"), "net-upper-bound", 3, "b <= 2", "an upper bound"),
        (net(init="a in [0, 2]"), "net-upper-bound", 4, "a in [0", "`a in [...]`"),
        (net(target="a = 1"), "net-partial-target", 6, "a = 1", "not `b`"),
        (net(target="a = 1, b >= 1"), "net-partial-target", 6, "a = 1, b >= 1", "not `b`"),
        (net("c >= 1 -> ;"), "net-unknown-place", 3, "c >= 1", "`c` is not declared"),
        (net("a >= 1, a >= 2 -> ;"), "net-duplicate", 3, "a >= 2", "twice"),
        (net("a >= 1 -> a' = a + 1, a' = a - 1;"), "net-duplicate", 3, "a' = a - 1", "twice"),
        (net(places="a b a"), "net-duplicate", 1, "a", "declared twice"),
        (net(places="a, b"), "net-syntax", 1, "a,", "not a place name"),
        (net("a >= 1 b >= 1 -> ;"), "net-syntax", 3, "a >= 1 b >= 1", "missing?"),
        (net(target="a >= 1 b >= 1"), "net-syntax", 6, "a >= 1 b >= 1", "missing?"),
        (net("a >= 1 -> a' = a + 1"), "net-syntax", 3, "a >= 1 -> a' = a + 1", "needs a `;`"),
        (net("a >= 1;"), "net-syntax", 3, "a >= 1;", "guards -> updates"),
        (net("a >= \x1b[2J -> ;"), "net-syntax", 3, "a >= \x1b[2J", r"\u{1b}"),
        (net(target="a >= 1,"), "net-syntax", 6, "", "found nothing"),
        (net(init=", a = 1"), "net-syntax", 4, "", "found nothing"),
        (net(target=""), "net-syntax", 5, "", "needs a line"),
        (net() + "invariants\nb >= 2", "net-syntax", 8, ">", "Only hints"),
        (net() + "invariants\ntarget a = 1, b = 1", "net-syntax", 8, "target", "Only hints"),
        ("vars a\nrules\ninit a = 1\n", "net-syntax", 3, "", "`target` section is missing"),
        ("// net\n" + net(), "net-syntax", 1, "// net", "Comments start with `#`"),
        ("", "net-syntax", 1, "", "`vars` section is missing"),
        (net(init="a = 1000000001"), "net-limit", 4, "a = 1000000001", "1,000,000,000"),
        (net("a>=1->a'=a+1000000000;"), "net-limit", 3, "a>=1->a'=a+1000000000", "gives more"),
    ],
)
def test_refusals(text, code, line, marked, says):
    *place, message = refusal(read_mist, text)
    assert place == [code, line, marked]
    assert says in message
