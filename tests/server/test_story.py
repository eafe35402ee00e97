from lsprotocol import types

from tests.server.editor import Buffer
from tests.specs import FIXED_LOCK, FLAWED_LOCK


async def test_typing_forall_mends_the_lock(client):
    lock = Buffer(client, FLAWED_LOCK)
    assert (await lock.verdict()).state == "failed"
    (error,) = lock.diagnostics
    assert (error.code, error.range.start) == ("unsafe-reachable", lock.at("mutex"))
    assert "use(x1)^2" in error.message
    assert len(error.related_information) == 8
    assert error.code_description.href.endswith("diagnostics.md#unsafe-reachable")
    assert await lock.titles() == [
        "property `mutex` reachable in 8 steps",
        "goal `init` provable: unsafe state in 8 steps",
    ]
    assert "8. acquire" in await lock.hover("mutex")

    start = lock.text.index("m(X, unlocked).")
    for offset, character in enumerate("forall X. ", start):
        lock.edit(offset, offset, character)
    assert (await lock.verdict()).state == "passed"
    assert lock.codes == []
    assert (await lock.titles())[1] == "goal `init` not provable: safe for any number of processes"
    assert "for every X, `use(X)` + `m(X, unlocked)` ≤ 1" in await lock.hover("goal init")


async def test_repair_and_then_invariants(client):
    lock = Buffer(client, FLAWED_LOCK)
    await lock.fix("mutex", "`forall X.` to `add_resource`")
    assert lock.text.splitlines()[1:] == FIXED_LOCK.splitlines()[1:]
    await lock.fix("goal init", "best 2 invariants at once (fixpoint 12 → 3 facts)")
    assert (await lock.verdict()).state == "passed"
    assert [title.endswith("holds") for title in await lock.titles()] == [False, True, True, False]


async def test_trace_view_and_export(client):
    lock = Buffer(client, FLAWED_LOCK)
    await lock.verdict()
    view = await lock.request("lo/trace")
    assert (view.kind, view.subject, view.version, view.trace.length) == ("trace", "goal:0", 1, 8)
    assert view.trace.steps[-1].clause.range.start.line == lock.at("mutex").line
    assert (await lock.request("lo/export", format="tokens")).text.strip() == view.trace.picture
    everything = types.Range(types.Position(0, 0), types.Position(99, 0))
    hints = await client.text_document_inlay_hint_async(types.InlayHintParams(lock.id, everything))
    assert hints[-1].label == "steps 7, 8"
    lock.replace("goal init.", "goal init")
    assert (await lock.request("lo/trace", subject="goal:0")).kind == "message"
