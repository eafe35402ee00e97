"""That each feature is wired up, with the right positions. `tests/ide` has their substance."""

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from tests.server.editor import Buffer, configure, start
from tests.specs import FIXED_LOCK, FLAWED_LOCK


@pytest.mark.parametrize(("encoding", "column"), [("utf-8", 19), ("utf-16", 16), ("utf-32", 15)])
async def test_positions_follow_the_clients_encoding(unstarted, encoding, column):
    await start(unstarted, "neovim", encoding)
    spec = Buffer(unstarted, "% \f \u2028\r'😀é' o- stuck. bad: stuck o- top. goal '😀é'.")
    await spec.verdict()
    assert [each.range.start for each in spec.diagnostics] == [types.Position(1, column)]
    spec.replace("bad: stuck", "bad: stuck^2")
    spec.edit(len(spec.text), len(spec.text), " % no final newline")
    assert (await spec.verdict()).state == "passed"


async def test_navigation(client):
    lock = Buffer(client, FIXED_LOCK)
    here = lock.at("use(X) | use(X)")
    defined = await client.text_document_definition_async(types.DefinitionParams(lock.id, here))
    assert [each.range.start for each in defined] == [lock.at("use(X) | m(X, locked).")]
    context = types.ReferenceContext(include_declaration=True)
    params = types.ReferenceParams(context, lock.id, here)
    assert len(await client.text_document_references_async(params)) == 4
    symbols = await client.text_document_document_symbol_async(types.DocumentSymbolParams(lock.id))
    assert "mutex" in [symbol.name for symbol in symbols]
    inside = lock.at("unlocked)")
    found = await client.text_document_signature_help_async(
        types.SignatureHelpParams(lock.id, inside)
    )
    assert found.active_parameter == 1
    items = await client.text_document_completion_async(types.CompletionParams(lock.id, inside))
    assert "locked" in [item.label for item in items]


async def test_fresh_names_have_a_token_type_of_their_own(client):
    spec = Buffer(client, "p(X) o- forall N. q(N).")
    tokens = await client.text_document_semantic_tokens_full_async(
        types.SemanticTokensParams(spec.id)
    )
    legend = client.result.capabilities.semantic_tokens_provider.legend
    kinds = [legend.token_types[number] for number in tokens.data[3::5]]
    assert (kinds[1], kinds[-1]) == ("variable", "typeParameter")


async def test_a_long_file_has_the_same_tokens_whole_and_as_a_range(client):
    spec = Buffer(client, "% Note.\np(X)\n  o- q(X).\n\nr o- top. % End.\n" * 50)
    everything = types.Range(types.Position(0, 0), types.Position(999, 0))
    whole = await client.text_document_semantic_tokens_full_async(
        types.SemanticTokensParams(spec.id)
    )
    params = types.SemanticTokensRangeParams(spec.id, everything)
    assert len(whole.data) == 5 * 50 * 10
    assert whole == await client.text_document_semantic_tokens_range_async(params)


async def test_rename_and_format_keep_crlf_and_comments(client):
    spec = Buffer(client, "% Note.\r\np  o-  q. % Why.\r\nq o- top.\r\n")
    edit = await client.text_document_rename_async(types.RenameParams(spec.id, spec.at("q"), "r"))
    spec.apply(edit.document_changes[0].edits)
    configure(client, spelling="unicode")
    options = types.FormattingOptions(2, True)
    spec.apply(
        await client.text_document_formatting_async(
            types.DocumentFormattingParams(spec.id, options)
        )
    )
    assert spec.text == "% Note.\r\np ⟜ r. % Why.\r\nr ⟜ ⊤.\r\n"
    with pytest.raises(JsonRpcException, match="already"):
        await client.text_document_rename_async(types.RenameParams(spec.id, spec.at("p"), "r"))


async def test_workspace_symbols_come_from_saved_files_too(unstarted, tmp_path):
    (tmp_path / "my lock.lo").write_text(FIXED_LOCK, encoding="utf-16")
    await start(unstarted, root_uri=tmp_path.as_uri())
    (found,) = await unstarted.workspace_symbol_async(types.WorkspaceSymbolParams("mutex"))
    assert found.location.uri == (tmp_path / "my lock.lo").as_uri()


async def test_when_to_check_changes_without_a_restart(client):
    configure(client, checkOn="demand")
    lock = Buffer(client, FLAWED_LOCK)
    assert (await lock.verdict()).state == "idle"
    await lock.run((await lock.lenses())[0].command)
    await lock.until(lambda status: status.state == "failed")
    configure(client, checkOn="save")
    lock.replace("init | m(X", "init | forall X. m(X")
    assert (await lock.verdict()).state == "idle"
    client.text_document_did_save(types.DidSaveTextDocumentParams(lock.id))
    await lock.until(lambda status: status.state == "passed")


async def test_a_lint_is_silenced_in_the_settings_and_a_bad_setting_is_named(client):
    spec = Buffer(client, "s o- p. typo o- top. goal s.")
    await spec.verdict()
    (code,) = spec.codes
    configure(client, disabledLints=[code], timeout="soon")
    await spec.until(lambda _: not spec.codes)
    assert "lo.timeout must be a number of seconds" in client.messages[0].message


async def test_an_editor_without_a_trace_view_gets_the_trace_as_a_message(client):
    lock = Buffer(client, FLAWED_LOCK)
    await lock.verdict()
    await lock.run((await lock.lenses())[0].command)
    assert "8. acquire" in client.messages[0].message
