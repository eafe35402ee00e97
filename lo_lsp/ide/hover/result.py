"""The hover on a statement that has a result: its derivation, or why there is none."""

from __future__ import annotations

from lo_lsp.ide.analysis import Analysis, Subject
from lo_lsp.ide.export.text import derivation_text
from lo_lsp.ide.hover.markdown import block, bullets
from lo_lsp.ide.lenses import title
from lo_lsp.ide.reasons import reasons
from lo_lsp.ide.termination import fixpoint_note, termination_sentence
from lo_lsp.ide.unknown import learned, to_try
from lo_lsp.ide.wording import counted, sentence
from lo_lsp.semantics.fixpoint.levels import beyond_the_paper


def result_sections(analysis: Analysis, subject: Subject) -> list[str]:
    sections = [f"**{sentence(title(analysis, subject).rstrip('…'))}**"]
    if (derivation := analysis.derivation(subject)) is not None:
        sections.append(block(derivation_text(analysis, derivation, folded=True)))
    elif subject.state == "refuted":
        sections.append(bullets(reasons(analysis, subject)))
        if subject.is_query:
            sections.append(_fixpoint(analysis))
    elif subject.gave_up is not None:
        leads = [*learned(analysis, subject), *to_try(analysis, subject.gave_up)]
        sections.append(bullets(leads))
        if subject.gave_up.cause in ("time", "memory"):
            sections.append(termination_sentence(analysis))
    elif subject.state == "unmarked":
        sections.append("With `&`, a property has no status of its own: see the goal's verdict.")
    return [section for section in sections if section]


def _fixpoint(analysis: Analysis) -> str:
    if beyond_the_paper(analysis.spec.program) is not None:
        return fixpoint_note(analysis) or ""
    fixpoint = analysis.advice.fixpoint
    if fixpoint is None or not fixpoint.complete:
        return termination_sentence(analysis)
    facts, steps = counted(len(fixpoint.basis), "fact"), counted(fixpoint.steps, "step")
    return f"The fixpoint has {facts}, reached in {steps}. {termination_sentence(analysis)}"
