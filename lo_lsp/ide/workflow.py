"""A workflow net: its properties are final markings, so a proof of its goal is a way to finish."""

from __future__ import annotations

from dataclasses import replace

from lo_lsp.ide.analysis import Analysis, Subject
from lo_lsp.ide.wording import in_steps
from lo_lsp.syntax.spec import Spec

HOW_TO_EXPECT_IT = "If that is what you want of it, check it with `--must-finish`."


def expecting_to_finish(spec: Spec) -> Spec:
    """With `prove` for a workflow net's `goal`. Any other spec stays as it is."""
    if not Analysis(spec).is_workflow:
        return spec
    queries = tuple(replace(query, kind="prove") for query in spec.program.queries)
    return replace(spec, program=replace(spec.program, queries=queries))


def finishing(analysis: Analysis, subject: Subject) -> str:
    if subject.proof is None:
        return "the net cannot finish: no run ends in a final marking"
    return f"the net can finish: it reaches a final marking {in_steps(analysis.length(subject))}"
