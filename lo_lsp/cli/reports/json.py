"""For programs."""

from __future__ import annotations

import json

from lo_lsp.cli.checked import Checked
from lo_lsp.ide.summary import goal_results, json_data, problem


def print_json(value: object) -> None:
    """In ASCII, so that no reader's code page and no terminal can take it amiss."""
    print(json.dumps(value, indent=2))


def file_data(result: Checked) -> dict[str, object]:
    lines = result.lines
    return {
        "path": result.source.path,
        "goals": list(map(json_data, goal_results(result.analysis))) if result.analysis else [],
        "diagnostics": [json_data(problem(each, lines)) for each in result.diagnostics],
    }
