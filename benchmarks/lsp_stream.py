"""The least client that can time the real server: it writes and reads the LSP stream itself."""

from __future__ import annotations

import json
import subprocess
import sys
from collections.abc import Callable, Sequence
from itertools import count
from pathlib import Path
from typing import Any

Message = dict[str, Any]

SERVER = (sys.executable, "-m", "lo_lsp", "serve")
CAPABILITIES = {
    "textDocument": {
        "hover": {"contentFormat": ["markdown"]},
        "publishDiagnostics": {"relatedInformation": True, "codeDescriptionSupport": True},
        "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}},
    }
}


class Stream:
    def __init__(self, command: Sequence[str] = SERVER, folder: Path | None = None) -> None:
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(command, stdin=pipe, stdout=pipe, cwd=folder)
        self._ids = count(1)

    def start(self, capabilities: Message = CAPABILITIES, **params: object) -> Any:
        result = self.request("initialize", capabilities=capabilities, **params)
        self.notify("initialized")
        return result

    def configure(self, **settings: object) -> None:
        self.notify("workspace/didChangeConfiguration", settings={"lo": settings})

    def notify(self, method: str, **params: object) -> None:
        self.send({"method": method, "params": params})

    def ask(self, method: str, **params: object) -> int:
        self.send({"id": (number := next(self._ids)), "method": method, "params": params})
        return number

    def response(self, number: object) -> Message:
        return self.until(lambda message: "method" not in message and message["id"] == number)

    def request(self, method: str, **params: object) -> Any:
        return self.response(self.ask(method, **params))["result"]

    def until(self, condition: Callable[[Message], bool]) -> Message:
        while not condition(message := self.receive()):
            pass
        return message

    def receive(self) -> Message:
        assert self.process.stdout is not None
        if not (header := self.process.stdout.readline()):
            raise EOFError("The server has ended.")
        while self.process.stdout.readline().strip():
            pass
        message: Message = json.loads(self.process.stdout.read(int(header.split(b":")[1])))
        return message

    def send(self, message: Message | bytes) -> None:
        assert self.process.stdin is not None
        if not isinstance(message, bytes):
            message = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(message), message))
        self.process.stdin.flush()

    def close(self) -> None:
        self.process.communicate()


class Buffer:
    def __init__(self, stream: Stream, text: str, uri: str = "untitled:spec") -> None:
        self.stream, self.uri, self.version = stream, uri, 1
        item = {"uri": self.uri, "languageId": "lo", "version": 1, "text": text}
        stream.notify("textDocument/didOpen", textDocument=item)

    def edit(self, line: int, start: int, end: int, text: str) -> None:
        where = {
            "start": {"line": line, "character": start},
            "end": {"line": line, "character": end},
        }
        self.replace(text, range=where)

    def replace(self, text: str, **where: object) -> None:
        self.version += 1
        self.stream.notify(
            "textDocument/didChange",
            textDocument={"uri": self.uri, "version": self.version},
            contentChanges=[{"text": text, **where}],
        )

    def request(self, method: str, **params: object) -> Any:
        return self.stream.request(
            f"textDocument/{method}", textDocument={"uri": self.uri}, **params
        )

    def news(self, method: str, condition: Callable[[Message], bool] = bool) -> Message:
        """The parameters of the next such notification for the current version."""

        def fits(message: Message) -> bool:
            params = message.get("params", {})
            is_ours = (params.get("uri"), params.get("version")) == (self.uri, self.version)
            return message.get("method") == method and is_ours and condition(params)

        params: Message = self.stream.until(fits)["params"]
        return params

    def verdict(self) -> Message:
        return self.news("lo/status", lambda status: status["state"] != "checking")

    def rest(self) -> None:
        self.news("lo/status", lambda status: not status["busy"])
