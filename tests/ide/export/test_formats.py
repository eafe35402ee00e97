"""The formats other than text, with Mermaid and ITF held to their specifications."""

import json
import re

import pytest

from lo_lsp.ide.export import export
from lo_lsp.ide.export.tokens import START, tokens
from tests.ide.export.runs import found, protocol

PING = """
ask: client(idle) o- forall N. client(waits(N)) | ping(N, 07).
answer: server(1) | ping(N, _) o- server(2) | ?pong(N) | spent^2.
bad: ?pong(_) o- top.
goal client(idle) | server(1).
"""


def test_mermaid():
    assert export(*found(PING), "mermaid").split("\n    ") == [
        "sequenceDiagram",
        "participant p0 as client",
        "participant p1 as server",
        "Note over p0: 1. ask<br/>client(waits(n1))",
        "p0->>p1: ping(n1, 07)",
        "Note over p1: 2. answer<br/>server(2)<br/>?pong(n1)<br/>spent^2",
        "Note over p0,p1: ✗ bad#58; ?pong(n1)\n",
    ]


def test_a_run_without_parties_is_one_lane_of_notes():
    lines = export(*found("s o- a & b. a o- top. b o- top. goal s."), "mermaid").splitlines()
    assert lines[1:4] == [
        "    participant p0 as run",
        "    Note over p0: start#58; s",
        "    Note over p0: 1. line 1#58; s o- a #38; b",
    ]


def test_svg_is_the_chart_if_there_is_one():
    assert 'class="message"' in export(*found(PING), "svg")
    assert 'class="token"' in export(*found(PING), "tokens")
    assert 'class="token"' in export(*found("a o- b. b o- top. goal a."), "svg")


def test_tokens_that_change_go_from_their_maker_to_their_user():
    _, run = found("s | q(0) o- s | p | q(1). q(1) o- q(0). p^2 o- top. goal s | q(0).")
    assert [(run.atom(token.atom), token.maker, token.user) for token in tokens(run)] == [
        ("q(0)", START, 0),
        ("q(1)", 0, 1),
        ("q(0)", 1, 2),
        ("p", 0, 3),
        ("p", 2, 3),
        ("q(1)", 2, None),
    ]


def test_itf():
    trace = json.loads(export(*found(PING), "itf"))
    one, none = {"#bigint": "1"}, {"#map": []}
    waits = {"tag": "waits", "value": {"#tup": ["n1"]}}
    assert trace["#meta"]["property"] == "bad"
    assert trace["states"][1]["ping"] == {"#map": [[{"#tup": ["n1", "07"]}, one]]}
    assert trace["states"][2] == {
        "#meta": {"index": 2},
        "client": {"#map": [[{"#tup": [waits]}, one]]},
        "server": {"#map": [[{"#tup": [{"#bigint": "2"}]}, one]]},
        "ping": none,
        "pong": {"#set": [{"#tup": ["n1"]}]},
        "spent": {"#bigint": "2"},
        "mbt::actionTaken": "answer",
        "mbt::nondetPicks": {"N": {"tag": "Some", "value": "n1"}},
    }


def is_expression(value):
    match value:
        case bool() | str():
            return True
        case {"#bigint": digits, **rest}:
            return not rest and re.fullmatch("-?[0-9]+", digits)
        case {"#tup": items, **rest} | {"#set": items, **rest}:
            return not rest and all(map(is_expression, items))
        case {"#map": pairs, **rest}:
            return not rest and all(is_expression(k) and is_expression(v) for k, v in pairs)
        case dict():
            return all(not key.startswith("#") and is_expression(v) for key, v in value.items())
    return False


@pytest.mark.parametrize(
    "text",
    [
        protocol("conditions/german_flawed"),
        protocol("terms/nspk"),
        "s o- a & b. a o- top. b o- top. goal s.",
        "s o- '#meta' | '#map'(1) | 'mbt::actionTaken' | s(1) | ?f | ?s(1, 2). ?f o- top. goal s.",
    ],
    ids=["german", "nspk", "branches", "odd names"],
)
def test_each_itf_state_has_a_value_for_each_variable(text):
    trace = json.loads(export(*found(text), "itf"))
    assert len(trace["states"]) > 1
    for index, state in enumerate(trace["states"]):
        assert state.pop("#meta") == {"index": index}
        assert list(state) == trace["vars"]
        assert is_expression(state)
