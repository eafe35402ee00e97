"""Starting and ending, settings, and the text of open files."""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Generator
from typing import Any

import psutil
from lsprotocol import types

from lo_lsp.server.client import Client
from lo_lsp.server.features.actions import LITERAL_ACTIONS
from lo_lsp.server.open_file import OpenFile
from lo_lsp.server.server import LoServer
from lo_lsp.server.settings import SECTION
from lo_lsp.server.uris import uri_key

EDITOR_POLL_SECONDS = 1.0


def register(server: LoServer) -> None:
    has_shut_down = False

    def initialize(params: types.InitializeParams) -> Generator[Any, Any, types.InitializeResult]:
        result = yield from server.protocol.lsp_initialize(params)
        client, options = server.client, params.initialization_options
        client.has_trace_view = isinstance(options, dict) and options.get("traceView") is True
        client.is_neovim = params.client_info is not None and params.client_info.name == "Neovim"
        _fit(result.capabilities, client)
        if (root := server.workspace.root_uri) and not params.workspace_folders:
            server.workspace.add_folder(types.WorkspaceFolder(root, ""))
        server.configuration.start(options)
        if params.process_id is not None:
            threading.Thread(target=_exit_with, args=(params.process_id,), daemon=True).start()
        server.pool.warm_up()
        return result

    # Around pygls's own handler, since an ordinary one runs before there are capabilities.
    server.protocol.fm.builtin_features[types.INITIALIZE] = initialize

    @server.feature(types.INITIALIZED)
    def initialized(_: types.InitializedParams) -> None:
        if server.client.supports("workspace.did_change_configuration.dynamic_registration"):
            method = types.WORKSPACE_DID_CHANGE_CONFIGURATION
            wish = types.Registration("settings", method, {"section": SECTION})
            server.client_register_capability(types.RegistrationParams([wish]))
        server.configuration.pull()

    @server.feature(types.WORKSPACE_DID_CHANGE_CONFIGURATION)
    def settings_changed(params: types.DidChangeConfigurationParams) -> None:
        server.configuration.push(params.settings)

    @server.feature(types.SHUTDOWN)
    def shutdown(_: None) -> None:
        nonlocal has_shut_down
        has_shut_down = True
        while server.files:
            server.files.popitem()[1].close()
        server.pool.close()

    @server.feature(types.EXIT)
    def exit_now(_: None) -> None:
        os._exit(0 if has_shut_down else 1)

    @server.feature(types.TEXT_DOCUMENT_DID_OPEN)
    def opened(params: types.DidOpenTextDocumentParams) -> None:
        item = params.text_document
        if (earlier := server.files.pop(uri_key(item.uri), None)) is not None:
            earlier.close()
        server.pool.warm_up()
        server.files[uri_key(item.uri)] = OpenFile(
            item, server.client, server.pool, server.configuration.settings
        )

    @server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
    def changed(params: types.DidChangeTextDocumentParams) -> None:
        if file := server.files.get(uri_key(params.text_document.uri)):
            file.edit(params.content_changes, params.text_document.version)

    @server.feature(types.TEXT_DOCUMENT_DID_SAVE)
    def saved(params: types.DidSaveTextDocumentParams) -> None:
        if file := server.files.get(uri_key(params.text_document.uri)):
            file.save()

    @server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
    def closed(params: types.DidCloseTextDocumentParams) -> None:
        if file := server.files.pop(uri_key(params.text_document.uri), None):
            file.close()
        if not server.files:
            server.pool.close()


def _fit(capabilities: types.ServerCapabilities, client: Client) -> None:
    sync = capabilities.text_document_sync
    if client.is_neovim and isinstance(sync, types.TextDocumentSyncOptions):
        # Its account of an edit can be wrong, as next to a CR (neovim/neovim 15532).
        sync.change = types.TextDocumentSyncKind.Full
    if not client.supports(LITERAL_ACTIONS):
        capabilities.code_action_provider = True


def _exit_with(editor: int) -> None:
    """The end of input is not enough: a child of a killed editor may still hold the pipe."""
    try:
        process = psutil.Process(editor)
    except (psutil.Error, ValueError):
        return  # The editor is not in sight, as when the server runs in a container.
    try:
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(EDITOR_POLL_SECONDS)
    except psutil.AccessDenied:
        return
    except psutil.NoSuchProcess:
        pass
    os._exit(1)
