"""Play through the protocol."""

import pytest
from pygls.exceptions import JsonRpcException

from tests.server.editor import Buffer, configure
from tests.specs import FLAWED_LOCK


async def test_play_needs_no_verdict_and_follows_edits(client):
    configure(client, checkOn="demand")
    buffer = Buffer(client, "r: a o- b.\nbad: b o- top.\nprove b.\ngoal a.\n")
    view = await buffer.request("lo/play", action="start")
    assert view.choices[0].clause.range.start.line == 0
    view = await buffer.request("lo/play", action="choose", choice=view.choices[0].id)
    assert view.notes[0].tone == "bad"
    assert (await buffer.request("lo/trace", subject="played")).trace.length == 1
    assert "✗ bad" in (await buffer.request("lo/export", subject="played", format="text")).text

    buffer.replace("o- b.", "o- ")
    with pytest.raises(JsonRpcException, match="errors"):
        await buffer.request("lo/play")
    buffer.replace("o- ", "o- c.")
    view = await buffer.request("lo/play", action="save")
    assert (view.version, view.state[0].atom) == (3, "c")
    assert view.edit.documentChanges[0].edits[0].newText == "reachable played: c.\n"

    view = await buffer.request("lo/play", action="start", position={"line": 2, "character": 0})
    assert view.title == "Playing `b`, at the start"


async def test_play_from_a_step_of_a_trace(client):
    buffer = Buffer(client, FLAWED_LOCK)
    await buffer.verdict()
    view = await buffer.request("lo/play", action="start", subject="goal:0", step=6)
    assert view.title.endswith("after 7 steps")
    assert (await buffer.request("lo/play", action="redo")).notes[0].tone == "bad"
    assert not (await buffer.request("lo/play", action="restart")).canUndo
    with pytest.raises(JsonRpcException, match="no action"):
        await buffer.request("lo/play", action="fly")
