"""The base protocol and the lifecycle, as LSP 3.17 has them."""

import psutil
import pytest

from benchmarks.lsp_stream import CAPABILITIES, Buffer
from tests.server.wire import EVERYWHERE, START, place
from tests.specs import FIXED_LOCK, FLAWED_LOCK

PARSE_ERROR, INVALID_REQUEST, METHOD_NOT_FOUND, INVALID_PARAMS = -32700, -32600, -32601, -32602
NOT_INITIALIZED, CANCELLED = -32002, -32800


def test_each_stage_of_a_session_refuses_with_its_code(wire):
    Buffer(wire, "early(", "untitled:early")
    for method in ("textDocument/hover", "workspace/symbol", "shutdown", "lo/trace", "what"):
        assert wire.refusal(method) == NOT_INITIALIZED
    wire.start()
    assert wire.refusal("initialize", capabilities={}) == INVALID_REQUEST
    assert wire.request("shutdown") is None
    Buffer(wire, "late(", "untitled:late")
    for method in ("textDocument/hover", "shutdown", "initialize", "lo/trace", "what"):
        assert wire.refusal(method) == INVALID_REQUEST
    assert [each for each in wire.heard if "method" in each] == []
    wire.notify("exit")
    assert wire.process.wait() == 0


@pytest.mark.parametrize("is_started", [False, True])
def test_exit_without_shutdown_is_a_failure(wire, is_started):
    if is_started:
        wire.start()
    wire.send({"method": "exit"})
    assert wire.process.wait() == 1


def test_what_a_later_lsp_may_send_is_ignored(wire):
    declared = {
        "publishDiagnostics": {"tagSupport": {"valueSet": [99, 1]}},
        "documentSymbol": {"symbolKind": {"valueSet": [6, 99]}, "tagSupport": True},
        "hover": {"contentFormat": ["asciidoc", "markdown"]},
        "semanticTokens": {"formats": ["absolute"]},
        "codeAction": CAPABILITIES["textDocument"]["codeAction"],
    }
    wire.start({"textDocument": declared}, trace="loud", initializationOptions={"jsonrpc": {}})
    spec = Buffer(wire, "p o- forall X. q.")
    assert [1] in [
        d.get("tags") for d in spec.news("textDocument/publishDiagnostics")["diagnostics"]
    ]
    assert spec.request("hover", position=START)["contents"]["kind"] == "markdown"
    assert spec.request("completion", position=START, context={"triggerKind": 99})
    far = {"start": START, "end": {"line": 0, "character": 2**53}}
    others = [{"range": far, "message": "", "severity": 9, "tags": [9]}, {"message": "no range"}]
    assert spec.request("codeAction", range=far, context={"diagnostics": others, "triggerKind": 9})
    for method in ("$/setTrace", "$/cancelRequest", "$/what", "workspace/didChangeWatchedFiles"):
        wire.notify(method, value="loud")
        wire.send({"method": method})
    wire.send({"id": "unasked", "result": None})
    assert wire.pop_ups() == []


def test_every_request_is_answered(wire):
    wire.start()
    for method in ("$/what", "what", "textDocument/moniker"):
        assert wire.refusal(method) == METHOD_NOT_FOUND
    assert wire.refusal("textDocument/hover", position="here") == INVALID_PARAMS
    for sent, number, code in [
        (b"{oops", None, PARSE_ERROR),
        (b"", None, PARSE_ERROR),
        (b"[" * 100_000, None, PARSE_ERROR),
        (b"[]", None, INVALID_REQUEST),
        ({"id": [], "method": "shutdown"}, None, INVALID_REQUEST),
        ({"id": "a"}, "a", INVALID_REQUEST),
        ({"id": "b", "method": 5}, "b", INVALID_REQUEST),
        ({"id": "c", "method": "what"}, "c", METHOD_NOT_FOUND),
        ({"id": 2**40, "method": "textDocument/hover", "params": [1]}, 2**40, INVALID_PARAMS),
    ]:
        wire.send(sent)
        assert wire.response(number)["error"]["code"] == code
    assert wire.pop_ups() == []


def test_no_edit_is_lost_for_its_form(wire):
    wire.start()
    spec = Buffer(wire, "goal p(")
    spec.edit(0, 6, 2**32 - 1, ". p o- top.")
    assert spec.verdict()["state"] == "failed"
    spec.version = 2**40
    spec.replace(FIXED_LOCK, range=None)
    assert spec.verdict()["state"] == "passed"


def test_a_request_that_is_cancelled_while_it_waits_is_not_begun(wire):
    wire.start()
    server = psutil.Process(wire.process.pid)
    server.suspend()
    spec = Buffer(wire, "p o- q.\n" * 2000)
    number = wire.ask("textDocument/hover", textDocument={"uri": spec.uri}, position=START)
    wire.notify("$/cancelRequest", id=number)
    server.resume()
    assert wire.response(number)["error"]["code"] == CANCELLED


def nulls(value, key=None):
    if isinstance(value, dict | list):
        parts = value.items() if isinstance(value, dict) else ((key, each) for each in value)
        return [found for name, part in parts for found in nulls(part, name)]
    return [key] if value is None else []


def test_no_optional_property_is_sent_as_null(wire):
    wire.start()
    lock = Buffer(wire, FLAWED_LOCK)
    lock.rest()
    here = place(FLAWED_LOCK, "X) | use(X)")
    asked = {
        "position": here,
        "range": EVERYWHERE,
        "context": {"diagnostics": [], "includeDeclaration": True, "triggerKind": 1},
        "newName": "Y",
    }
    for method in (
        *("signatureHelp", "hover", "completion", "definition", "references", "documentHighlight"),
        *("prepareRename", "rename", "codeAction", "codeLens", "inlayHint", "documentSymbol"),
        *("foldingRange", "semanticTokens/full"),
    ):
        assert lock.request(method, **asked) is not None
    assert nulls(wire.heard) == []
