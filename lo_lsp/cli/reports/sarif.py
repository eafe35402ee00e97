"""For code scanning services: SARIF 2.1.0."""

from __future__ import annotations

import os
from importlib.metadata import version
from pathlib import Path
from typing import Any
from urllib.parse import quote

from lo_lsp.cli.checked import Checked
from lo_lsp.ide.line_index import LineIndex
from lo_lsp.ide.verdicts import CODES_WITH_A_TRACE
from lo_lsp.syntax.source import Severity, Span

_SCHEMA = (
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)
_LEVELS = {Severity.ERROR: "error", Severity.WARNING: "warning"}
# Brackets would make a link (section 3.11.6), and braces a placeholder (section 3.11.5).
_ESCAPES = str.maketrans({"[": r"\[", "]": r"\]", "{": "{{", "}": "}}"})

Json = dict[str, Any]


def sarif_results(result: Checked) -> list[Json]:
    lines, uri = result.lines, _uri(result.source.path)
    found = []
    for diagnostic in result.diagnostics:
        entry: Json = {
            "ruleId": diagnostic.code,
            "level": _LEVELS.get(diagnostic.severity, "note"),
            "message": _message(diagnostic.message),
            "locations": [_location(uri, lines, diagnostic.span)],
        }
        related = [
            {"id": number, **_location(uri, lines, each.span), "message": _message(each.message)}
            for number, each in enumerate(diagnostic.related)
        ]
        if related and diagnostic.code in CODES_WITH_A_TRACE:
            steps = [
                {"location": {k: v for k, v in place.items() if k != "id"}} for place in related
            ]
            entry["codeFlows"] = [{"threadFlows": [{"locations": steps}]}]
        elif related:
            entry["relatedLocations"] = related
        found.append(entry)
    return found


def sarif_log(results: list[Json]) -> Json:
    rules = [{"id": code} for code in sorted({result["ruleId"] for result in results})]
    run = {
        "tool": {"driver": {"name": "lo-lsp", "version": version("lo-lsp"), "rules": rules}},
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "results": results,
    }
    return {"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}


def _message(text: str) -> Json:
    return {"text": text.translate(_ESCAPES)}


def _uri(path: str) -> str:
    return (
        Path(path).as_uri()
        if Path(path).is_absolute()
        else quote(os.fsencode(Path(path).as_posix()))
    )


def _location(uri: str, lines: LineIndex, span: Span) -> Json:
    places = (*lines.place_of(span.start), *lines.place_of(span.end))
    region = dict(zip(("startLine", "startColumn", "endLine", "endColumn"), places, strict=True))
    return {"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}
