"""A client that sends any JSON and keeps all that it hears, for what a library would hide."""

import threading

from benchmarks.lsp_stream import Stream
from tests.server.editor import PATIENCE

START = {"line": 0, "character": 0}
EVERYWHERE = {"start": START, "end": {"line": 9999, "character": 0}}


class Wire(Stream):
    def __enter__(self):
        self.heard = []
        self._watchdog = threading.Timer(2 * PATIENCE, self.process.kill)
        self._watchdog.start()
        return self

    def __exit__(self, *_):
        self._watchdog.cancel()
        self.close()

    def receive(self):
        self.heard.append(super().receive())
        return self.heard[-1]

    def refusal(self, method, **params):
        return self.response(self.ask(method, **params))["error"]["code"]

    def answer(self, method, result):
        asked = self.until(lambda message: message.get("method") == method)
        self.send({"id": asked["id"], "result": result})
        return asked.get("params")

    def told(self, method):
        """The parameters of every such message, once the server has caught up."""
        self.response(self.ask("$/ping"))
        return [each.get("params") for each in self.heard if each.get("method") == method]

    def pop_ups(self):
        return [params["message"] for params in self.told("window/showMessage")]


def place(text, needle):
    *lines, last = text[: text.index(needle)].split("\n")
    return {"line": len(lines), "character": len(last)}
