"""Who gets a lane, and what the arrows say."""

import pytest

from lo_lsp.ide.chart.events import chart_of
from lo_lsp.ide.chart.model import Action, Message
from tests.ide.export.runs import found, protocol
from tests.specs import FLAWED_LOCK


def lanes(text):
    return [lane.title for lane in chart_of(*found(text)).lanes]


def arrows(text):
    chart = chart_of(*found(text))
    return [
        (
            chart.lanes[e.source].title,
            "⇢" if e.is_forced else "→",
            chart.lanes[e.target].title,
            e.content,
        )
        for e in chart.events
        if isinstance(e, Message)
    ]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("distributed/raft_election_flawed", ["node a", "node b", "node c"]),
        ("distributed/peterson_flawed", ["process a", "process b"]),
        ("distributed/treiber_flawed", ["thread 1", "thread 2"]),
        (
            "distributed/two_phase_commit_flawed",
            ["process a", "process b", "process c", "collecting t1"],
        ),
        ("conditions/german_flawed", ["cache 1", "home", "cache 2"]),
        ("conditions/bakery_flawed", ["process 1", "process 2"]),
        ("terms/yubikey_off_by_one", ["token id1", "environment", "server id1"]),
    ],
)
def test_each_party_has_a_lane(name, expected):
    assert lanes(protocol(name)) == expected


def test_a_shared_variable_has_no_lane():
    assert lanes(FLAWED_LOCK) == ["process 1", "process 2"]


def test_paxos_has_its_acceptors_between_its_ballots():
    acceptors = ["acceptor a", "acceptor b", "acceptor c"]
    text = protocol("distributed/paxos_flawed")
    assert lanes(text) == ["process 1", *acceptors, "process 2", "learn"]
    ways = {(a.split()[0], b.split()[0], content[:3]) for a, _, b, content in arrows(text)}
    assert ways == {
        ("process", "acceptor", "p1a"),
        ("acceptor", "process", "p1b"),
        ("process", "acceptor", "p2a"),
        ("acceptor", "learn", "p2b"),
    }


def test_a_party_in_several_atoms_has_one_lane():
    text = protocol("conditions/german_split").replace("cache(_, e)", "cache(_, s)")
    assert lanes(text) == ["cache c1", "home", "cache c2"]


@pytest.mark.parametrize("name", ["terms/nspk", "conditions/nspk_agreement"])
def test_lowes_attack_is_the_six_messages_of_the_textbook(name):
    text = protocol(name)
    alice, eve, bob = lanes(text)
    a, b = alice.split()[0], bob.split()[0]
    assert [(source, target, content) for source, _, target, content in arrows(text)] == [
        (alice, eve, f"aenc(pk(e1), pair(na1, {a}))"),
        (eve, bob, f"aenc(pk({b}), pair(na1, {a}))"),
        (bob, eve, f"aenc(pk({a}), pair(na1, nb1))"),
        (eve, alice, f"aenc(pk({a}), pair(na1, nb1))"),
        (alice, eve, "aenc(pk(e1), nb1)"),
        (eve, bob, f"aenc(pk({b}), nb1)"),
    ]
    actions = [e for e in chart_of(*found(text)).events if isinstance(e, Action) and e.lane == 1]
    assert len(actions) == 2
    assert all("adec" in each.title and "keep" not in each.title for each in actions)


def test_marked_rules_share_a_lane_and_leave_a_party_its_own():
    text = """
        send: sender(new) o- sender(old) | mail(plain).
        read: mail(garbled) | reader(down) o- reader(confused).

        % lo-lsp: environment
        garble: mail(plain) o- mail(garbled).
        crash: reader(up) | mail(garbled) o- reader(down) | mail(garbled).

        reader(confused) o- top.
        goal sender(new) | reader(up).
    """
    assert arrows(text) == [
        ("sender", "→", "environment", "mail(plain)"),
        ("environment", "⇢", "reader", "reader(down)"),
        ("environment", "→", "reader", "mail(garbled)"),
    ]


def test_a_request_may_be_written_before_the_state_that_waits():
    text = """
        connect: closed o- forall X. net(syn(X)) | syn_sent(X).
        listen: net(syn(X)) | listening o- net(ack(X)) | open(server).
        finish: net(ack(X)) | syn_sent(X) o- open(client).
        open(client) o- top.
        goal closed | listening.
    """
    assert arrows(text) == [
        ("closed", "→", "listening", "net(syn(x1))"),
        ("listening", "→", "closed", "net(ack(x1))"),
    ]


def test_a_party_may_be_only_a_fact():
    text = """
        stand: ?node(N) o- ?candidate(N).
        vote: ?node(N) | ?candidate(C) o- ?vote(N, C) when N != C.
        ?vote(a, b) o- top.
        goal ?node(a) | ?node(b).
    """
    assert arrows(text) == [("node b", "→", "node a", "?candidate(b)")]


def test_each_reaches_the_parties_that_it_rewrites():
    text = """
        wake: asleep(X) o- awake(X).
        ring: bell | awake(_) o- rung | awake(a) each asleep(X) o- woken(X).
        rise: woken(X) o- up(X).
        up(b) o- top.
        goal asleep(a) | asleep(b) | bell.
    """
    assert ("bell", "⇢", "process b", "woken(b)") in arrows(text)


def test_a_late_message_says_when_it_was_sent():
    text = """
        a(0) o- a(1) | m(old).
        a(1) o- a(2) | m(new).
        b(0) | m(new) o- b(1).
        b(1) | m(old) o- b(2).
        b(2) o- top.
        goal a(0) | b(0).
    """
    messages = [event for event in chart_of(*found(text)).events if isinstance(event, Message)]
    assert [(m.content, m.remark) for m in messages] == [("m(new)", ""), ("m(old)", "from step 1")]


@pytest.mark.parametrize(
    "text",
    [
        "a o- b. b o- c. c o- top. goal a.",
        "a o- c & d. b o- e. c | e o- top. d o- top. goal a | b.",
        "a o- b. b^13 o- top. goal a^13.",
        "a^100000 o- b. c o- d. b | d o- top. goal a^100000 | c.",
    ],
    ids=["one party", "branches", "many parties", "many copies"],
)
def test_some_runs_have_no_chart(text):
    assert chart_of(*found(text)) is None
