"""Starting and ending, settings, and the text of open files."""

from __future__ import annotations

import os
import threading
import time

import psutil
from lsprotocol import types

from lo_lsp.server.open_file import OpenFile
from lo_lsp.server.server import LoServer, uri_key
from lo_lsp.server.settings import SECTION

EDITOR_POLL_SECONDS = 1.0


def register(server: LoServer) -> None:
    has_shut_down = False

    @server.feature(types.INITIALIZE)
    def initialize(params: types.InitializeParams) -> None:
        options = params.initialization_options
        if isinstance(options, dict):
            server.client.has_trace_view = options.get("traceView") is True
            server.configure(_section_of(options.get("settings")))
        if params.process_id is not None:
            threading.Thread(target=_exit_with, args=(params.process_id,), daemon=True).start()
        server.pool.warm_up()

    def pull_settings() -> None:
        if server.client.supports("workspace.configuration"):
            asked = types.ConfigurationParams([types.ConfigurationItem(section=SECTION)])
            server.workspace_configuration(asked, lambda found: server.configure((found or [0])[0]))

    @server.feature(types.INITIALIZED)
    def initialized(_: types.InitializedParams) -> None:
        if server.client.supports("workspace.did_change_configuration.dynamic_registration"):
            method = types.WORKSPACE_DID_CHANGE_CONFIGURATION
            wish = types.Registration("settings", method, {"section": SECTION})
            server.client_register_capability(types.RegistrationParams([wish]))
        pull_settings()

    @server.feature(types.WORKSPACE_DID_CHANGE_CONFIGURATION)
    def settings_changed(params: types.DidChangeConfigurationParams) -> None:
        if isinstance(params.settings, dict) and SECTION in params.settings:
            server.configure(params.settings[SECTION])
        else:
            pull_settings()

    @server.feature(types.SHUTDOWN)
    def shutdown(_: None) -> None:
        nonlocal has_shut_down
        has_shut_down = True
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
            item, server.client, server.pool, server.settings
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


def _section_of(settings: object) -> object:
    return settings.get(SECTION, settings) if isinstance(settings, dict) else None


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
