"""The reason that casts doubt on all others: the verdict rests on what nothing produces."""

from __future__ import annotations

from lo_lsp.ide.analysis import Analysis, Subject
from lo_lsp.ide.wording import code
from lo_lsp.syntax.printer import predicate_name_text, predicate_text


def targets_of(analysis: Analysis, subject: Subject) -> list[int]:
    """The clauses whose being out of reach is the subject's result."""
    if subject.kind == "prove":
        return [each.index for each in analysis.subjects if each.kind == "property"]
    return analysis.properties if subject.kind == "goal" else [subject.index]


def lack_phrase(analysis: Analysis, subject: Subject) -> str | None:
    if subject.state != "refuted":
        return None
    if (lack := analysis.vacuity.lack(targets_of(analysis, subject))) is None:
        return None
    name, arity = lack.predicate
    lacking = code(predicate_text(lack.predicate) if arity else predicate_name_text(name), 60)
    is_own = not subject.is_query and lack.clause == subject.index
    needer = "it" if is_own else analysis.clause_phrase(lack.clause)
    return f"nothing produces {lacking}, which {needer} needs"
