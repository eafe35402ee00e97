"""An editor gets only what it has declared."""

from benchmarks.lsp_stream import Buffer
from lo_lsp.ide.hover.markdown import block
from lo_lsp.ide.plain_text import plain_text
from lo_lsp.ide.wording import code
from tests.server.wire import EVERYWHERE, START, place
from tests.specs import FLAWED_LOCK

NO_CONTEXT = {"diagnostics": []}


def test_an_editor_that_declares_nothing(wire):
    capabilities = wire.start({})["capabilities"]
    assert capabilities["codeActionProvider"] is capabilities["renameProvider"] is True
    lock = Buffer(wire, f"{FLAWED_LOCK}think o- forall Y. think.\n")
    lock.rest()
    shown = wire.told("textDocument/publishDiagnostics")[-1]["diagnostics"]
    assert {key for each in shown for key in each} == {
        "range",
        "message",
        "severity",
        "code",
        "source",
    }
    hover = lock.request("hover", position=place(FLAWED_LOCK, "mutex"))["contents"]
    assert hover["kind"] == "plaintext"
    assert "8. acquire" in hover["value"]
    assert not set("`*") & set(hover["value"])
    items = lock.request("completion", position=place(FLAWED_LOCK, "unlocked)"))
    symbols = lock.request("documentSymbol") + wire.request("workspace/symbol", query="")
    assert "locked" in [item["label"] for item in items]
    assert max(each.get("kind", 1) for each in items + symbols) <= 18
    assert lock.request("codeAction", range=EVERYWHERE, context=NO_CONTEXT) == []
    assert [each for each in wire.heard if "method" in each and "id" in each] == []


def test_an_editor_that_declares_a_little(wire):
    tokens = {"requests": {}, "tokenTypes": ["variable"], "tokenModifiers": [], "formats": []}
    declared = {
        "hover": {"contentFormat": ["plaintext", "markdown"]},
        "documentSymbol": {"symbolKind": {"valueSet": [12]}},
        "completion": {"completionItemKind": {"valueSet": [3]}},
        "foldingRange": {"rangeLimit": 1, "foldingRangeKind": {"valueSet": ["region"]}},
        "semanticTokens": tokens,
    }
    legend = wire.start({"textDocument": declared})["capabilities"]["semanticTokensProvider"][
        "legend"
    ]
    text = "% One.\n% Two.\n'**a`'(X)\n  o- q(X).\ngoal q(c).\n"
    spec = Buffer(wire, text)
    hover = spec.request("hover", position=place(text, "'**"))["contents"]
    assert (hover["kind"], "'**a`'" in hover["value"]) == ("plaintext", True)
    assert {each["kind"] for each in spec.request("documentSymbol")} == {12}
    items = spec.request("completion", position=place(text, "q(X)"))
    assert {each.get("kind") for each in items} == {3, None}
    assert spec.request("foldingRange") == [{"startLine": 0, "endLine": 4}]
    variable = legend["tokenTypes"].index("variable")
    assert spec.request("semanticTokens/full")["data"] == [
        2,
        7,
        1,
        variable,
        0,
        1,
        7,
        1,
        variable,
        0,
    ]


def test_a_fix_is_a_command_where_there_are_no_action_literals(wire):
    wire.start({"workspace": {"applyEdit": True}})
    spec = Buffer(wire, "p :- q.")
    (fix,) = spec.request("codeAction", range=EVERYWHERE, context=NO_CONTEXT)
    assert set(fix) == {"title", "command", "arguments"}
    wire.ask("workspace/executeCommand", **fix)
    (edit,) = wire.answer("workspace/applyEdit", {"applied": True})["edit"]["changes"][spec.uri]
    assert (edit["range"]["start"], edit["newText"]) == ({**START, "character": 2}, "o")
    spec.edit(0, 0, 0, " ")
    assert wire.refusal("workspace/executeCommand", **fix)


def test_plain_text_keeps_what_the_user_wrote():
    for typed in ("**a**", "`a`", "a``b", "[a](b)", "'`'", "---"):
        assert (
            plain_text(f"**See {code(typed)}.**\n\n---\n\n{block(typed)}")
            == f"See {typed}.\n\n{typed}"
        )
