"""What stands between the stream and pygls's handlers, so that every request gets its answer."""

from __future__ import annotations

import asyncio
import json
import logging
import threading
from typing import Any, BinaryIO

from lsprotocol import types
from pygls import exceptions
from pygls.exceptions import JsonRpcException
from pygls.io_ import StdoutWriter
from pygls.protocol import JsonRPCNotification, LanguageServerProtocol

from lo_lsp.server.conversion import decoded
from lo_lsp.server.stdio import bodies

Json = dict[str, Any]
_log = logging.getLogger(__name__)


class Protocol(LanguageServerProtocol):
    async def listen(self, source: BinaryIO, sink: BinaryIO) -> None:
        """Until the input ends. A thread reads ahead, to see which requests need not be begun."""
        self.set_writer(StdoutWriter(sink))
        loop, cancelled = asyncio.get_running_loop(), set[str | None]()
        queue: asyncio.Queue[Json | JsonRpcException | None] = asyncio.Queue()

        def read() -> None:
            try:
                for message in map(_parsed, bodies(source)):
                    cancelled.add(_cancelled_by(message))
                    loop.call_soon_threadsafe(queue.put_nowait, message)
            finally:
                loop.call_soon_threadsafe(queue.put_nowait, None)

        threading.Thread(target=read, daemon=True).start()
        while (message := await queue.get()) is not None:
            cancelled.discard(_cancelled_by(message))
            if isinstance(message, JsonRpcException):
                self._refuse({"id": None}, message)
            elif "method" not in message and not message.keys().isdisjoint({"result", "error"}):
                self._take_response(message)
            elif "id" in message and repr(message["id"]) in cancelled:
                self._refuse(message, exceptions.JsonRpcRequestCancelled())
            else:
                self._take(message)
            await asyncio.sleep(0)  # A handler must start before the next edit moves its positions.

    def _take(self, message: Json) -> None:
        try:
            method = self._method_of(message)
            params = self._params_of(method, message.get("params") or {})
        except JsonRpcException as refusal:
            self._refuse(message, refusal)
            return
        if "id" in message:
            self._handle_request(message["id"], method, params)
        else:
            self._handle_notification(method, params)

    def _method_of(self, message: Json) -> str:
        """If it is one that can be served at this point of the session."""
        method = message.get("method")
        if not isinstance(method, str):
            raise exceptions.JsonRpcInvalidRequest("The message has no method.")
        if self._shutdown and method != types.EXIT:
            raise exceptions.JsonRpcInvalidRequest("The server has been shut down.")
        if self._workspace is None and method not in (types.INITIALIZE, types.EXIT):
            raise exceptions.JsonRpcServerNotInitialized("The server has not been initialized.")
        if self._workspace is not None and method == types.INITIALIZE:
            raise exceptions.JsonRpcInvalidRequest("The server has been initialized already.")
        if method != types.CANCEL_REQUEST:
            self._get_handler(method)
        return method

    def _params_of(self, method: str, params: Any) -> Any:
        try:
            if method not in types.METHOD_TO_TYPES:
                message = {"jsonrpc": self.VERSION, "method": method, "params": params}
                return self._converter.structure(message, JsonRPCNotification).params
            kind = types.METHOD_TO_TYPES[method][2]
            return kind and decoded(self._converter, params, kind)
        except Exception as error:
            _log.error("The parameters of %s cannot be read: %r", method, error)
            raise exceptions.JsonRpcInvalidParams from error

    def _take_response(self, message: Json) -> None:
        """The result stays plain JSON. A request that the editor refuses has no sequel."""
        request = str(message.get("id"))
        if message.get("error") is None:
            self._handle_response(request, message.get("result"))
        else:
            self._handle_cancel_notification(request)

    def _refuse(self, message: Json, refusal: JsonRpcException) -> None:
        """A notification is dropped in silence."""
        if "id" in message:
            error = refusal.to_response_error()
            self._send_data({"jsonrpc": self.VERSION, "id": message["id"], "error": error})


def _parsed(body: str) -> Json | JsonRpcException:
    try:
        message = json.loads(body)
    except (ValueError, RecursionError):
        return exceptions.JsonRpcParseError()
    if isinstance(message, dict) and isinstance(message.get("id"), int | float | str | None):
        return message
    return exceptions.JsonRpcInvalidRequest()


def _cancelled_by(message: object) -> str | None:
    match message:
        case {"method": types.CANCEL_REQUEST, "params": {"id": request}}:
            return repr(request)
    return None
