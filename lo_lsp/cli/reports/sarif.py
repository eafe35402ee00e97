"""For code scanning services: SARIF 2.1.0, within the rules and limits that GitHub documents."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any
from urllib.parse import quote

from lo_lsp.cli.checked import Checked
from lo_lsp.cli.inputs import STANDARD_INPUT
from lo_lsp.cli.reports.fingerprints import line_hashes
from lo_lsp.formats.discovery import repository_of
from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.derivation import Derivation
from lo_lsp.ide.manual import entries
from lo_lsp.ide.plain_text import plain_text
from lo_lsp.ide.verdicts import step_place
from lo_lsp.ide.wording import clipped, counted
from lo_lsp.syntax.source import Related, Span

MOST_RESULTS = 25_000
MOST_STEPS = 1000
MOST_RELATED = 99
LONGEST_DESCRIPTION = 1000

_SCHEMA = (
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)
_LEVELS = ("error", "warning", "note")
_REFUSAL = "Error. The file was refused, and so not checked. The message says why."
"""For the codes of the nets' readers, which the manual lists elsewhere."""
# Brackets would make a link (section 3.11.6), and braces a placeholder (section 3.11.5).
_BRACES = str.maketrans({"{": "{{", "}": "}}"})
_ESCAPES = _BRACES | str.maketrans({"[": r"\[", "]": r"\]"})

Json = dict[str, Any]


def sarif_results(result: Checked) -> list[Json]:
    artifact = _Artifact(result)
    starts = [artifact.lines.place_of(each.span.start) for each in result.diagnostics]
    hashes = line_hashes(artifact.lines.text, {line for line, _ in starts})
    found = []
    for diagnostic, (line, column) in zip(result.diagnostics, starts, strict=True):
        entry: Json = {
            "ruleId": diagnostic.code,
            "level": _level(diagnostic.severity),
            "message": _message(diagnostic.message),
            "locations": [artifact.location(diagnostic.span)],
            "partialFingerprints": {
                "primaryLocationLineHash": hashes[line],
                "primaryLocationStartColumnFingerprint": str(artifact.from_indent(line, column)),
            },
        }
        derivation = result.derivation(diagnostic)
        if result.analysis and derivation and derivation.length:
            entry["codeFlows"] = [_code_flow(artifact, result.analysis, derivation)]
        elif related := artifact.places(diagnostic.related[:MOST_RELATED]):
            entry["relatedLocations"] = [{"id": n, **each} for n, each in enumerate(related)]
        found.append(entry)
    return found


def sarif_log(results: list[Json]) -> Json:
    # A spec may have been named twice, or be reached by a link as well.
    distinct = {(r["ruleId"], str(r["message"]), str(r["locations"])): r for r in results}
    results, run = list(distinct.values()), Json()
    if (extra := len(results) - MOST_RESULTS) > 0:
        results = sorted(results, key=lambda each: _LEVELS.index(each["level"]))[:MOST_RESULTS]
        note = {"message": _message(f"The log is cut: {counted(extra, 'result')} left out.")}
        run["invocations"] = [{"executionSuccessful": True, "toolExecutionNotifications": [note]}]
    rules = list(map(_rule, sorted({result["ruleId"] for result in results})))
    run |= {
        "tool": {"driver": {"name": "lo-lsp", "version": version("lo-lsp"), "rules": rules}},
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "results": results,
    }
    return {"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}


def _rule(code: str) -> Json:
    markdown, severity = entries().get(code, (_REFUSAL, "error"))
    # A link to another page of the manual would lead nowhere.
    markdown = re.sub(r"\[([^\[\]]+)\]\([^():\s]+\)", r"\1", markdown)
    opening = " ".join(plain_text(markdown.partition("\n\n")[0]).split())
    description = _message(opening.partition(". ")[2] or opening)["text"]
    level = _level(severity)
    return {
        "id": code,
        "name": code.title().replace("-", ""),
        "shortDescription": _message(code.replace("-", " ").capitalize()),
        "fullDescription": {"text": clipped(description, LONGEST_DESCRIPTION)},
        "help": {**_message(plain_text(markdown)), "markdown": markdown.translate(_BRACES)},
        "defaultConfiguration": {"level": level},
        "properties": {
            "precision": "very-high" if level == "error" else "high",
            "problem.severity": "recommendation" if level == "note" else level,
        },
    }


def _code_flow(artifact: _Artifact, analysis: Analysis, derivation: Derivation) -> Json:
    """A run that is too long keeps its two ends, and one place stands for the steps between."""
    steps = [step for step in derivation.steps if step.number is not None]
    first, summary = MOST_STEPS // 2, f"A run of {counted(len(steps), 'step')}"
    resumed = len(steps) - (MOST_STEPS - first - 1) if len(steps) > MOST_STEPS else first
    places = [step_place(analysis, derivation, step) for step in steps[:first] + steps[resumed:]]
    if resumed > first:
        gap = f"steps {first + 1:,} to {resumed:,} are left out"
        span = analysis.spec.clauses[steps[first].firing.clause].span
        places.insert(first, Related(span, f"… {gap}: `lo-lsp trace` prints them"))
        summary += f", of which {gap}"
    locations = [{"location": each} for each in artifact.places(places)]
    return {"message": _message(f"{summary}."), "threadFlows": [{"locations": locations}]}


class _Artifact:
    def __init__(self, result: Checked) -> None:
        self.lines = result.lines
        self._uri = _uri(result.source.path)

    def location(self, span: Span) -> Json:
        ends = (*self.lines.place_of(span.start), *self.lines.place_of(span.end))
        region = dict(zip(("startLine", "startColumn", "endLine", "endColumn"), ends, strict=True))
        return {"physicalLocation": {"artifactLocation": {"uri": self._uri}, "region": region}}

    def places(self, related: Sequence[Related]) -> list[Json]:
        return [{**self.location(each.span), "message": _message(each.message)} for each in related]

    def from_indent(self, line: int, column: int) -> int:
        start = self.lines.span_of(line - 1).start
        return len(self.lines.text[start : start + column - 1].lstrip())


def _uri(name: str) -> str:
    """Of the file itself, however it was named, and from the top of the repository if it is in."""
    if name == STANDARD_INPUT:
        return name
    path, here = Path(os.path.realpath(name)), Path.cwd().resolve()
    root = repository_of(here) or here
    if not path.is_relative_to(root):
        return path.as_uri()
    return quote(os.fsencode(path.relative_to(root).as_posix()))


def _level(severity: str) -> str:
    return str(severity) if severity in _LEVELS else "note"


def _message(text: str) -> Json:
    return {"text": text.translate(_ESCAPES)}
