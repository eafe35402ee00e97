"""What is shown belongs to the text on screen."""

import random
import re

import pytest
from lsprotocol import types

from tests.server.editor import Buffer, configure
from tests.specs import ENDLESS, FIXED_LOCK, FLAWED_LOCK, ROOT


def states_since(client, mark):
    return [status.state for status, _ in client.published[mark:]]


async def test_a_typo_takes_the_verdict_away_and_undo_brings_it_back(client):
    lock = Buffer(client, FIXED_LOCK)
    await lock.verdict()
    lock.replace("goal init.", "goal init(.")
    assert (await lock.verdict()).state == "broken"
    assert not any("provable" in title for title in await lock.titles())
    mark = len(client.published)
    lock.replace("goal init(.", "goal init.")
    assert (await lock.verdict()).state == "passed"
    assert "checking" not in states_since(client, mark)


async def test_comments_layout_and_renaming_run_no_search(client):
    lock = Buffer(client, FLAWED_LOCK)
    await lock.verdict()
    mark = len(client.published)
    lock.edit(0, 0, "% one\n% two\n\n")
    lock.replace("mutex: use(X) | use(X)", "exclusion:  use(R)|use(R)")
    await lock.verdict()
    assert set(states_since(client, mark)) == {"failed"}
    (error,) = lock.diagnostics
    assert error.range.start == lock.at("exclusion")
    assert "`exclusion`" in error.message


async def test_an_old_error_moves_and_is_marked_until_the_new_verdict(client):
    lock = Buffer(client, FLAWED_LOCK)
    await lock.verdict()
    mark = len(client.published)
    lock.edit(0, 0, "think o- bot.\n\n")
    await lock.verdict()
    shown = [found for status, found in client.published[mark:] if status.version == lock.version]
    assert all([each.range.start for each in found] == [lock.at("mutex")] for found in shown)
    marks = [found[0].message.startswith("(outdated) ") for found in shown]
    assert marks[0]
    assert not marks[-1]


async def test_hovers_and_fixes_of_an_old_run_are_gone(client):
    configure(client, checkOn="save")
    lock = Buffer(client, FLAWED_LOCK)
    await lock.verdict()
    lock.replace("init | m(X", "init | forall X. m(X")
    assert (await lock.verdict()).state == "idle"
    assert "acquire: wait(x1)" not in await lock.hover("mutex")
    assert not await lock.actions("mutex")


async def test_a_late_result_is_dropped(client):
    configure(client, timeout=0.5)
    spec = Buffer(client, ENDLESS)
    await spec.until(lambda status: status.state == "checking")
    await spec.hover("goal")
    mark = len(client.published)
    spec.edit(0, len(spec.text), FIXED_LOCK)
    other = Buffer(client, ENDLESS, "file:///project/other.lo")
    assert (await other.verdict()).state == "unknown"  # By now the first would have ended too.
    assert {s.state for s, _ in client.published[mark:] if s.uri == spec.uri} == {
        "checking",
        "passed",
    }


async def test_a_fix_names_the_version_that_it_is_for(client):
    spec = Buffer(client, "p :- q.")
    spec.edit(0, 0, "\n")
    (action, *_) = await spec.actions(":-")
    assert action.edit.changes is None
    assert action.edit.document_changes[0].text_document.version == 2


async def test_an_untitled_buffer_is_checked(client):
    lock = Buffer(client, FLAWED_LOCK, "untitled:Untitled-1")
    await lock.verdict()
    assert lock.codes == ["unsafe-reachable"]


async def test_uris_are_the_same_however_they_are_spelled(client):
    lock = Buffer(client, FLAWED_LOCK, "file:///c%3A/My%20specs/caf%C3%A9.lo")
    await lock.verdict()
    lock.id = types.TextDocumentIdentifier("file:///C:/My specs/café.lo")
    assert len(await lock.titles()) == 2


async def test_a_libtool_object_gets_one_note(client):
    spec = Buffer(client, "# x.lo - a libtool object file\npic_object='.libs/x.o'\n")
    assert (await spec.verdict()).state == "idle"
    assert [each.severity for each in spec.diagnostics] == [types.DiagnosticSeverity.Information]


async def test_a_long_file_gets_its_verdict_after_a_pause(client):
    spec = Buffer(
        client, "".join(f"p{n} o- p{n + 1}.\n" for n in range(700)) + "p700 o- top. goal p0."
    )
    assert (await spec.verdict()).state == "failed"
    spec.replace("p700 o- top", "p700^2 o- top")
    assert (await spec.verdict()).state == "passed"


async def ask_anything(spec, random):
    client = spec.client
    where = spec.positions.position(random.randint(0, len(spec.text)))
    around = types.Range(types.Position(0, 0), where)
    request, params = random.choice(
        [
            (client.text_document_hover_async, types.HoverParams(spec.id, where)),
            (client.text_document_completion_async, types.CompletionParams(spec.id, where)),
            (client.text_document_signature_help_async, types.SignatureHelpParams(spec.id, where)),
            (client.text_document_definition_async, types.DefinitionParams(spec.id, where)),
            (
                client.text_document_document_highlight_async,
                types.DocumentHighlightParams(spec.id, where),
            ),
            (client.text_document_prepare_rename_async, types.PrepareRenameParams(spec.id, where)),
            (client.text_document_code_lens_async, types.CodeLensParams(spec.id)),
            (client.text_document_inlay_hint_async, types.InlayHintParams(spec.id, around)),
            (client.text_document_document_symbol_async, types.DocumentSymbolParams(spec.id)),
            (client.text_document_folding_range_async, types.FoldingRangeParams(spec.id)),
            (client.text_document_semantic_tokens_full_async, types.SemanticTokensParams(spec.id)),
            (lambda _: spec.request("lo/trace"), None),
        ]
    )
    await request(params)


async def settled(spec):
    await spec.until(lambda status: not status.busy)
    return spec.diagnostics


@pytest.mark.parametrize(
    "name",
    ["lock_1_flawed", "lock_4_two_invariants", "paper_connectives", "deadlock", "bakery", "mesi"],
)
async def test_typing_an_example_ends_as_opening_it_does(client, name):
    seeded, path = random.Random(name), ROOT / "examples" / f"{name}.lo"
    spec = Buffer(client, "", path.as_uri())
    for keys in re.findall(r"%.*|\s+|.", path.read_text(encoding="utf-8")):
        spec.edit(len(spec.text), len(spec.text), keys)
        if seeded.random() < 0.08:
            start = seeded.randint(0, len(spec.text))
            removed = spec.text[start : start + seeded.randint(0, 8)]
            typed = seeded.choice(["", ".", "(", "'", "%", "\r\n", "😀", "forall ", "top", " & "])
            spec.edit(start, start + len(removed), typed)
            await ask_anything(spec, seeded)
            spec.edit(start, start + len(typed), removed)
    typed_in = await settled(spec)
    spec.close()
    await client.workspace_symbol_async(types.WorkspaceSymbolParams("nothing"))
    fresh = Buffer(client, spec.text, spec.uri)
    assert await settled(fresh) == typed_in
    assert client.messages == []


async def test_marking_the_environment_changes_the_repairs_and_runs_no_search(client):
    async def repairs():
        await settled(lock)
        return " ".join(action.title for action in await lock.actions("mutex"))

    lock = Buffer(client, FLAWED_LOCK)
    assert "`add_resource`" in await repairs()
    mark = len(client.published)
    lock.replace("m(X, unlocked).", "m(X, unlocked). % lo-lsp: environment")
    assert "`add_resource`" not in await repairs()
    assert "checking" not in states_since(client, mark)
