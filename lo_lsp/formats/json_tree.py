"""Strict JSON for certificates: values that know their place, and a layout for people."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from lo_lsp.formats.errors import FormatError, quoted
from lo_lsp.syntax.source import Span

MAX_DIGITS = 1000
MAX_DEPTH = 300

_STRING = r'"(?:[^"\\]++|\\.)*+"?'
_SEPARATORS = re.compile(r"[\s,:]*")
_DEEPEST_PATH = 8

Value = TypeVar("Value")


@dataclass(slots=True)
class Node:
    value: object
    text: str
    parent: Node | None = None
    key: str | int = ""

    def __getitem__(self, key: str) -> Node:
        fields = self._fields()
        if key not in fields:
            raise self.error(f"the key `{key}` is missing")
        return Node(fields[key], self.text, self, key)

    def optional(self, key: str, read: Callable[[Node], Value]) -> Value | None:
        """A key that is left out and one that is `null` are the same."""
        return None if self._fields().get(key) is None else read(self[key])

    def allow(self, *keys: str) -> None:
        for key in self._fields():
            if key not in keys:
                raise self.error(f"the key {quoted(key)} does not belong here")

    def items(self) -> list[Node]:
        if not isinstance(self.value, list):
            raise self.error("expected a list")
        return [Node(item, self.text, self, key) for key, item in enumerate(self.value)]

    def each(self, read: Callable[[Node], Value]) -> tuple[Value, ...]:
        return tuple(map(read, self.items()))

    def integer(self) -> int:
        if type(self.value) is not int:  # A bool is an int too, to `isinstance`.
            raise self.error("expected a whole number")
        return self.value

    def index(self) -> int:
        if self.integer() < 0:
            raise self.error("expected a number from 0 up")
        return self.integer()

    def error(self, problem: str, code: str = "certificate-malformed") -> FormatError:
        path: list[str | int] = []
        node = self
        while node.parent:
            path.insert(0, node.key)
            node = node.parent
        path = path[:_DEEPEST_PATH]
        name = "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in path)
        message = f"In `{name[1:]}`, {problem}." if path else f"{problem[0].upper()}{problem[1:]}."
        return _error(message, self.text, _offset(self.text, path), code)

    def _fields(self) -> dict[str, object]:
        if isinstance(self.value, _Repeated):
            raise self.error("a key comes twice")
        if not isinstance(self.value, dict):
            raise self.error("expected an object")
        return self.value


class _Repeated(dict[str, object]):
    """An object with a key that comes twice, which readers of JSON do not agree on."""


def read_json(text: str) -> Node:
    def fields(pairs: list[tuple[str, object]]) -> dict[str, object]:
        unique = dict(pairs)
        return unique if len(unique) == len(pairs) else _Repeated(unique)

    _check_limits(text)
    try:
        return Node(json.loads(text, object_pairs_hook=fields), text)
    except json.JSONDecodeError as error:
        reason = error.msg.removesuffix(" at").removesuffix(" starting").partition(" (")[0]
        message = f"This is not JSON: {reason[0].lower()}{reason[1:]}."
        raise _error(message, text, error.pos) from None


def _check_limits(text: str) -> None:
    """Checked beforehand, as `json` gives no place for these, and may overflow the stack."""
    depth = 0
    skipped = rf'(?:[^][{{}}"0-9]++|{_STRING}|[0-9]{{1,{MAX_DIGITS}}}+(?![0-9]))*+'
    for token in re.finditer(rf"{skipped}(?:([\[{{])|([]}}])|([0-9])|\Z)", text, re.DOTALL):
        if token[3]:
            message = f"This number is longer than the limit of {MAX_DIGITS:,} digits."
            raise _error(message, text, token.start(3))
        depth += 1 if token[1] else -1
        if depth > MAX_DEPTH:
            message = f"Values are nested deeper than the limit of {MAX_DEPTH}."
            raise _error(message, text, token.start(1))
        if depth < 1:
            return


def _offset(text: str, path: list[str | int]) -> int:
    """Where the value at a path starts, in a text that is known to be JSON."""

    def skip(position: int) -> int:
        separators = _SEPARATORS.match(text, position)
        return separators.end() if separators else position

    scan = json.JSONDecoder().raw_decode
    position = skip(0)
    for key in path:
        position = skip(position + 1)
        if isinstance(key, int):
            for _ in range(key):
                position = skip(scan(text, position)[1])
        else:
            while (name := scan(text, position))[0] != key:
                position = skip(scan(text, skip(name[1]))[1])
            position = skip(name[1])
    return position


def _error(message: str, text: str, at: int, code: str = "certificate-malformed") -> FormatError:
    return FormatError(code, message, text, Span(at, min(at + 1, len(text))))


def write_json(value: object) -> str:
    """A list gets a line for each item. A tuple, and an object without lists, stay on one line."""
    return _layout(value, "\n") + "\n"


def _layout(value: object, margin: str) -> str:
    inner = margin + "  "
    if isinstance(value, list) and value:
        return "[" + ",".join([inner + _layout(item, inner) for item in value]) + margin + "]"
    if isinstance(value, dict) and any(isinstance(item, list | dict) for item in value.values()):
        fields = [f'{inner}"{key}": {_layout(item, inner)}' for key, item in value.items()]
        return "{" + ",".join(fields) + margin + "}"
    return _one_line(value)


_one_line = json.JSONEncoder(ensure_ascii=False).encode
