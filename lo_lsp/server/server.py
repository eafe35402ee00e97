"""The language server's state: the open files, the settings and the workers."""

from __future__ import annotations

from importlib.metadata import version
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer

from lo_lsp.server.client import Client
from lo_lsp.server.configuration import Configuration
from lo_lsp.server.conversion import make_converter
from lo_lsp.server.open_file import OpenFile
from lo_lsp.server.protocol import Protocol
from lo_lsp.server.settings import Settings
from lo_lsp.server.uris import uri_key
from lo_lsp.server.workers.pool import Pool

_SYNCHRONISATION = (
    types.TEXT_DOCUMENT_DID_OPEN,
    types.TEXT_DOCUMENT_DID_CHANGE,
    types.TEXT_DOCUMENT_DID_CLOSE,
)


class RequestFailed(JsonRpcException):
    """A request that was understood and cannot be met. The message is for the user."""

    CODE = types.LSPErrorCodes.RequestFailed.value


class ContentModified(RequestFailed):
    CODE = types.LSPErrorCodes.ContentModified.value
    MESSAGE = "The file has changed."


class LoServer(LanguageServer):
    protocol: Protocol

    def __init__(self) -> None:
        super().__init__(
            "lo-lsp", version("lo-lsp"), protocol_cls=Protocol, converter_factory=make_converter
        )
        # pygls would keep its own copy of each text, and count its lines in its own way.
        for method in _SYNCHRONISATION:
            del self.protocol.fm.builtin_features[method]
        self.client = Client(self)
        self.configuration = Configuration(self.client, self._configure_files)
        self.pool = Pool()
        self.files: dict[str, OpenFile] = {}

    def file(self, uri: str) -> OpenFile:
        if (found := self.files.get(uri_key(uri))) is None:
            raise RequestFailed(f"{uri} is not open.")
        return found

    async def file_at_rest(self, uri: str) -> OpenFile:
        """For what editors ask of the whole file after each keystroke, which can wait."""
        file = self.file(uri)
        version = file.version
        await file.pause()
        if file.version != version:
            raise ContentModified
        return file

    def at(self, params: Any) -> tuple[OpenFile, int]:
        """The file and offset of a request that has a text document and a position."""
        file = self.file(params.text_document.uri)
        return file, file.positions.offset(params.position)

    def _configure_files(self, settings: Settings) -> None:
        for file in self.files.values():
            file.configure(settings)
