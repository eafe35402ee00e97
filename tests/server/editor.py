"""A small editor on top of pytest-lsp's client: it keeps the text, and waits for results."""

import asyncio
import sys

from lsprotocol import types
from pytest_lsp import ClientServerConfig, client_capabilities, make_test_lsp_client

from lo_lsp.ide.line_index import LineIndex
from lo_lsp.server.positions import Positions
from lo_lsp.syntax.source import Span

PATIENCE = 30


def make_client():
    client = make_test_lsp_client()
    client.statuses, client.published, client.news = {}, [], asyncio.Event()

    @client.feature("lo/status")
    def status(params):
        client.statuses[params.uri] = params
        client.published.append((params, list(client.diagnostics.get(params.uri, ()))))
        client.news.set()

    for method in (
        types.WORKSPACE_CODE_LENS_REFRESH,
        types.WORKSPACE_INLAY_HINT_REFRESH,
        types.CLIENT_REGISTER_CAPABILITY,
    ):
        client.feature(method)(lambda params: None)
    return client


SERVER = ClientServerConfig(
    server_command=[sys.executable, "-m", "lo_lsp", "serve"], client_factory=make_client
)


async def start(client, profile="visual-studio-code", encoding="utf-16", **parameters):
    capabilities = client_capabilities(profile)
    capabilities.general = types.GeneralClientCapabilities(position_encodings=[encoding])
    client.encoding = encoding
    client.result = await client.initialize_session(
        types.InitializeParams(capabilities, **parameters)
    )


def configure(client, **settings):
    client.set_configuration(settings, section="lo")
    client.workspace_did_change_configuration(types.DidChangeConfigurationParams({"lo": settings}))


class Buffer:
    def __init__(self, client, text, uri="file:///project/spec.lo"):
        self.client, self.text, self.uri, self.version = client, text, uri, 1
        self.id = types.TextDocumentIdentifier(uri)
        item = types.TextDocumentItem(uri, "lo", 1, text)
        client.statuses.pop(uri, None)
        client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    @property
    def positions(self):
        return Positions(LineIndex(self.text), self.client.encoding)

    @property
    def diagnostics(self):
        return list(self.client.diagnostics.get(self.uri, ()))

    @property
    def codes(self):
        return [each.code for each in self.diagnostics if each.severity != 4]

    def at(self, needle):
        return self.positions.position(self.text.index(needle))

    def edit(self, start, end, text):
        change = types.TextDocumentContentChangePartial(
            self.positions.range(Span(start, end)), text
        )
        self.text = self.text[:start] + text + self.text[end:]
        self.version += 1
        name = types.VersionedTextDocumentIdentifier(self.version, self.uri)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(name, [change]))

    def replace(self, old, new):
        start = self.text.index(old)
        self.edit(start, start + len(old), new)

    def apply(self, edits):
        spans = [(self.positions.span(edit.range), edit.new_text) for edit in edits]
        for span, text in sorted(spans, key=lambda pair: pair[0])[::-1]:
            self.edit(*span, text)

    def close(self):
        self.client.text_document_did_close(types.DidCloseTextDocumentParams(self.id))

    async def until(self, condition):
        """Wait for a status of the current version that meets the condition."""
        async with asyncio.timeout(PATIENCE):
            while True:
                self.client.news.clear()
                status = self.client.statuses.get(self.uri)
                if status and status.version == self.version and condition(status):
                    return status
                await self.client.news.wait()

    async def verdict(self):
        return await self.until(lambda status: status.state != "checking")

    async def lenses(self):
        found = await self.client.text_document_code_lens_async(types.CodeLensParams(self.id))
        return [lens.command for lens in found]

    async def titles(self):
        return [command.title for command in await self.lenses()]

    async def hover(self, needle):
        found = await self.client.text_document_hover_async(
            types.HoverParams(self.id, self.at(needle))
        )
        return found and found.contents.value

    async def actions(self, needle):
        where = types.Range(self.at(needle), self.at(needle))
        params = types.CodeActionParams(self.id, where, types.CodeActionContext([]))
        return await self.client.text_document_code_action_async(params)

    async def fix(self, needle, title):
        await self.until(lambda _: True)
        async with asyncio.timeout(PATIENCE):
            while not (found := [a for a in await self.actions(needle) if title in a.title]):
                await asyncio.sleep(0.05)
        self.apply(found[0].edit.document_changes[0].edits)

    async def run(self, command):
        params = types.ExecuteCommandParams(command, [{"uri": self.uri}])
        await self.client.workspace_execute_command_async(params)

    async def request(self, method, **params):
        return await self.client.protocol.send_request_async(method, {"uri": self.uri, **params})
