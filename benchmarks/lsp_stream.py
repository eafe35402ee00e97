"""The least client that can time the real server: it writes and reads the LSP stream itself."""

from __future__ import annotations

import json
import subprocess
import sys
from collections.abc import Callable
from itertools import count
from typing import Any

Message = dict[str, Any]


class Stream:
    def __init__(self, **settings: object) -> None:
        command = [sys.executable, "-m", "lo_lsp", "serve"]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self._ids = count(1)
        self.request("initialize", capabilities={}, initializationOptions={"settings": settings})
        self.notify("initialized")

    def notify(self, method: str, **params: object) -> None:
        self._send({"method": method, "params": params})

    def request(self, method: str, **params: object) -> Any:
        number = next(self._ids)
        self._send({"id": number, "method": method, "params": params})
        return self.until(lambda message: message.get("id") == number)["result"]

    def until(self, condition: Callable[[Message], bool]) -> Message:
        assert self.process.stdout is not None
        while True:
            length = int(self.process.stdout.readline().split(b":")[1])
            while self.process.stdout.readline().strip():
                pass
            message: Message = json.loads(self.process.stdout.read(length))
            if condition(message):
                return message

    def close(self) -> None:
        self.process.communicate()

    def _send(self, message: Message) -> None:
        assert self.process.stdin is not None
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()


class Buffer:
    def __init__(self, stream: Stream, name: str, text: str) -> None:
        self.stream, self.uri, self.version = stream, f"untitled:{name}", 1
        item = {"uri": self.uri, "languageId": "lo", "version": 1, "text": text}
        stream.notify("textDocument/didOpen", textDocument=item)

    def edit(self, line: int, start: int, end: int, text: str) -> None:
        self.version += 1
        where = {
            "start": {"line": line, "character": start},
            "end": {"line": line, "character": end},
        }
        self.stream.notify(
            "textDocument/didChange",
            textDocument={"uri": self.uri, "version": self.version},
            contentChanges=[{"range": where, "text": text}],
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
