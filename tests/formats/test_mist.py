import pytest

from lo_lsp.formats.mist import read_mist
from lo_lsp.formats.mist.sections import mist_text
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
        ("true, a > 1, true -> ;", "a^2 o- a^2"),
        ("a >= 1, b = 0 -> ;", "a o- a when no b"),
        ("b = 2 -> b' = b - 1;", "b^2 o- b when no b"),
        ("a >= 1 -> a' = 0;", "a o- bot each a o- bot"),
        ("-> a' = 2;", "bot o- a^2 each a o- bot"),
        ("a >= 2 -> a' = 0, b' = b + a - 1;", "a^2 o- b each a o- b"),
        ("-> a' = b, b' = a;", "bot o- bot each a o- b each b o- a"),
        ("-> b' = b + a + a;", "bot o- bot each a o- a | b^2"),
        ("a = 1 -> a' = 0, b' = b + a;", "a o- b when no a"),
    ],
)
def test_a_rule(rule, clause):
    assert statements(read_mist(net(rule)))[0] == f"t1: {clause}."


@pytest.mark.parametrize(
    ("rule", "clauses"),
    [
        ("a in [1, 2] -> ;", ["t1: a o- a when no a.", "t1_2: a^2 o- a^2 when no a."]),
        ("a < 2 -> ;", ["t1: bot o- bot when no a.", "t1_2: a o- a when no a."]),
        ("a = 0 -> a' = a - 1;", []),
        (
            "-> a' = 0, b' = a + b - 1;",
            ["t1: b o- bot each a o- b.", "t1_2: a o- bot each a o- b."],
        ),
    ],
)
def test_a_rule_has_a_clause_for_each_case(rule, clauses):
    assert statements(read_mist(net(rule)))[:-2] == clauses


def test_what_tests_the_whole_marking_waits_for_the_start():
    spec = read_mist(net("a = 0 -> b' = b + 1;", "a in [1, 3]", "a = 0, b >= 1", "a b c"))
    assert statements(spec) == [
        "t1: bot o- b when no a, no init.",
        "target: b o- top when no a, no init.",
        "add_b: init o- init | b.",
        "start: init o- a.",
        "goal init.",
    ]


def test_a_range_at_the_start_is_a_stock_of_spare_tokens():
    assert statements(read_mist(net(init="a in [1, 3], b = 0", target="a = 2, b = 0"))) == [
        "target: a^2 o- one.",
        "add_a: init | a_spare o- init | a.",
        "skip_a: init | a_spare o- init.",
        "start: init o- a.",
        "goal init | a_spare^2.",
    ]


@pytest.mark.parametrize(
    "target", ["a >= 2  b >= 1", "a\n>=\n2 b >=\n 1", "a>=2b>=1invariants a = 1 b = 1"]
)
def test_only_commas_join_targets(target):
    assert statements(read_mist(net(target=target)))[:2] == [
        "target1: a^2 o- top.",
        "target2: b o- top.",
    ]


def test_only_a_comment_may_be_in_a_legacy_code_page():
    def read(text):
        return read_mist(mist_text(text.encode("cp1252")))

    assert read("# Liège\n" + net("# é")).program == read_mist(net()).program
    assert refusal(read, "# Liège\n" + net(places="a b é"))[:2] == ("file-encoding", 2)


def test_of_two_updates_the_last_counts_with_a_warning():
    warnings = []
    spec = read_mist(net("a >= 1 -> a' = a + b, a' = a - 1;"), warnings.append)
    assert statements(spec)[0] == "t1: a o- bot."
    assert [spec.text[slice(*warning.span)] for warning in warnings] == ["a' = a - 1"]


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
        (net("a >= 1 ->\na' = a - b;"), "net-syntax", 4, "a' = a - b", "x' = x + y - 1"),
        (net("a in [1, x] -> ;"), "net-syntax", 3, "a in [1, x]", "found `a in [1, x]`"),
        (net(init="a in [2, 1]"), "net-syntax", 4, "a in [2, 1]", "range that `a` starts in"),
        (
            net("a <= 1000, b <= 1000 -> ;"),
            "net-limit",
            3,
            "a <= 1000, b <= 1000 -> ;",
            "each count",
        ),
        (net(target="a in [0, 1000000000]"), "net-limit", 6, "a in [0, 1000000000]", "This target"),
        (net("c >= 1 -> ;"), "net-unknown-place", 3, "c >= 1", "`c` is not declared"),
        (net("a >= 1, a >= 2 -> ;"), "net-duplicate", 3, "a >= 2", "twice"),
        (net(places="a b a"), "net-duplicate", 1, "a", "declared twice"),
        (net(places="a, b"), "net-syntax", 1, "a,", "not a place name"),
        (net("a >= 1 b >= 1 -> ;"), "net-syntax", 3, "a >= 1 b >= 1", "missing?"),
        (net(target="a >= 1.5"), "net-syntax", 6, ".5", "found `.5`"),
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
        (net("a>=1->a'=a+1000000000;"), "net-limit", 3, "a>=1->a'=a+1000000000;", "gives more"),
    ],
)
def test_refusals(text, code, line, marked, says):
    *place, message = refusal(read_mist, text)
    assert place == [code, line, marked]
    assert says in message
