import json
from textwrap import dedent

from lo_lsp.ide.export import export
from tests.ide.export.runs import found, protocol, random_run

AGEING = """
go: s o- forall M, N. ?on | new(N) | old(M).
age: ?on | new(N) o- done(N) when no done(_) each old(M) o- gone(M) when M < N.
bad: gone(X) | done(Y) o- top when X < Y.
goal s | spare | spare.
"""


def check(run, expected):
    assert dedent(export(*run, "text")) == dedent(expected).lstrip("\n")


def test_a_step_shows_what_it_reads_needs_and_rewrites():
    expected = """
           start: s | spare^2
        1. go: s o- ?on | new(n1) | old(m1)
        2. age: new(n1) o- done(n1)  % reads ?on
           when no done(_)
           each old(m1) o- gone(m1)
         ✗ bad: gone(m1) | done(n1) o- top
           when m1 < n1
           order: m1 < n1
    """
    check(found(AGEING), expected)


def test_json_has_the_change_beside_the_whole_states():
    trace = json.loads(export(*found(AGEING), "json"))
    step = trace["steps"][1]

    def atoms(state):
        return [each["atom"] for each in state]

    assert atoms(step["consumed"]) == ["?on", "new(n1)"]
    assert (atoms(step["read"]), atoms(step["taken"])) == (["?on"], ["new(n1)"])
    assert [(atoms(e["from"]), atoms(e["to"])) for e in step["rewritten"]] == [
        (["old(m1)"], ["gone(m1)"])
    ]
    assert (step["conditions"], trace["order"]) == ("no done(_)", ["m1", "n1"])
    assert "spare" in trace["constant"]


def test_the_proof_goes_on_from_what_each_made():
    last = export(*found(AGEING), "latex").splitlines()[5]
    assert "gone(m1)" in last
    assert "old(m1)" not in last


def test_a_table_is_given_once_and_then_only_where_it_is_read():
    lines = export(*found(protocol("distributed/paxos_flawed")), "text").splitlines()
    with_table = [line for line in lines[2:] if "less(" in line]
    assert all("% reads less(" in line and line.count("less(") == 1 for line in with_table)
    assert 0 < len(with_table) < 10


def test_meeting_a_reachable_is_good_news():
    expected = """
           start: a | b
        1. go: takes a  % reads b
         ✓ alone: b
           when no a
    """
    check(found("go: a | b o- b. reachable alone: b when no a. goal a | b."), expected)


def test_a_run_that_stops_short_ends_in_its_state():
    expected = """
           start: s
        1. make: gives p(n1)  % reads s
        2. make: gives p(n2)  % reads s
           state: s | p(n1) | p(n2)
    """
    check(random_run("make: s o- s | forall N. p(N). goal s.", 0, steps=2), expected)


def test_the_order_has_the_name_that_the_last_step_made():
    run = random_run("next: at(X) o- forall Y. at(Y) when no (at(Z) when Z < X). goal at(0).", 0, 2)
    assert export(*run, "text").endswith("order: y1 < y2\n")


def test_names_stay_as_a_run_grows():
    _, short = random_run(protocol("conditions/bakery"), 1, steps=10)
    _, long = random_run(protocol("conditions/bakery"), 1, steps=30)
    states = [[run.state(step.firing.before) for step in run.steps] for run in (short, long)]
    assert states[0] == states[1][:10]
    assert "t1" in states[0][-1]


def test_a_name_is_not_called_as_a_constant_of_a_condition_is():
    text = export(*found("s o- forall N. p(N). p(X) o- top when X != n1. goal s."), "text")
    assert "when n2 != n1" in text
