"""JSON to lsprotocol's classes and back: strict in what is sent, lenient in what is read."""

from __future__ import annotations

import re
from typing import Any

import attrs
from cattrs import Converter
from cattrs.errors import ClassValidationError, IterableValidationError
from lsprotocol import types
from pygls.protocol import default_converter


def make_converter() -> Converter:
    # They only hold numbers to 31 bits, and editors send more for "the end of the line".
    attrs.validators.set_disabled(True)
    converter: Converter = default_converter()  # type: ignore[no-untyped-call]
    signature = converter.get_unstructure_hook(types.SignatureInformation)
    # lsprotocol writes `"activeParameter": null`, which from LSP 3.18 on means "none is active".
    converter.register_unstructure_hook(
        types.SignatureInformation, lambda value: _without_nulls(signature(value))
    )
    converter.register_structure_hook(
        types.TextDocumentContentChangeEvent, lambda value, _: _change(converter, value)
    )
    return converter


def decoded(converter: Converter, value: Any, kind: Any) -> Any:
    """Less the parts that cannot be read, such as a tag from a later LSP, if it can do without."""
    while True:
        try:
            return converter.structure(value, kind)
        except ClassValidationError as error:
            if not _drop_faults(value, error):
                raise


def _drop_faults(value: Any, error: Exception) -> bool:
    """Take out the innermost parts that the error names. False if the value is itself at fault."""
    faults: list[tuple[Any, Exception]] = []
    if isinstance(error, IterableValidationError) and isinstance(value, list):
        faults = [(note.index, inner) for inner, note in error.group_exceptions()[0]]
    elif isinstance(error, ClassValidationError) and isinstance(value, dict):
        faults = [(_camel(note.name), inner) for inner, note in error.group_exceptions()[0]]
        if any(key not in value for key, _ in faults):
            return False
    for key, inner in reversed(faults):
        if not _drop_faults(value[key], inner):
            del value[key]
    return bool(faults)


def _change(converter: Converter, value: dict[str, Any]) -> types.TextDocumentContentChangeEvent:
    if value.get("range") is None:
        return types.TextDocumentContentChangeWholeDocument(value["text"])
    try:
        return converter.structure(value, types.TextDocumentContentChangePartial)
    except ClassValidationError as error:
        # It must go whole: less its range, it would stand for all of the text.
        raise ValueError(value) from error


def _camel(name: str) -> str:
    return re.sub(r"_(.?)", lambda found: found[1].upper(), name)


def _without_nulls(data: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in data.items() if value is not None}
