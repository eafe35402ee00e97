"""What a trace view shows for one subject, in the shape that docs/protocol.md describes."""

from __future__ import annotations

from itertools import groupby

from lo_lsp.ide.analysis import Analysis, Subject
from lo_lsp.ide.chart.svg import chart_picture
from lo_lsp.ide.derivation import Derivation
from lo_lsp.ide.export.data import Json, Locate, clause_data, trace_data
from lo_lsp.ide.export.picture import token_picture
from lo_lsp.ide.export.sequents import sequents
from lo_lsp.ide.lenses import title
from lo_lsp.ide.reasons import reasons
from lo_lsp.ide.termination import fixpoint_note, termination_sentence
from lo_lsp.ide.verdicts import how_it_is_reached
from lo_lsp.ide.wording import sentence

MOST_STEPS = 2000
MOST_FACTS = 500


def chosen_subject(analysis: Analysis, key: str | None, offset: int | None) -> Subject | None:
    """The one asked for, or the one at the offset, or the first that failed, or the first."""
    if key is not None:
        return next((subject for subject in analysis.subjects if subject.key == key), None)
    here = None if offset is None else analysis.subject_at(offset)
    return here or min(analysis.subjects, key=lambda subject: not subject.failed, default=None)


def message_view(key: str | None, heading: str, summary: str) -> Json:
    view = {"subject": key, "kind": "message", "title": heading, "summary": summary}
    return {**view, "trace": None, "safety": None}


def trace_view(analysis: Analysis, subject: Subject, locate: Locate) -> Json:
    heading = sentence(title(analysis, subject))[:-1]
    view = message_view(subject.key, heading, _summary(analysis, subject))
    if (derivation := analysis.derivation(subject)) is not None:
        return {**view, "kind": "trace", "trace": trace_of(analysis, derivation, locate)}
    if subject.state == "refuted":
        return {**view, "kind": "safe", "safety": _safety(analysis, subject, locate)}
    return view


def _summary(analysis: Analysis, subject: Subject) -> str:
    derivation = analysis.derivation(subject)
    if derivation is not None and derivation.steps:
        ending = derivation.steps[-1].firing.clause if subject.is_query else subject.index
        how = how_it_is_reached(analysis, derivation, ending)
        return f"{sentence(how)} That fits {analysis.clause_phrase(ending)}."
    if subject.state == "refuted":
        return "The kernel has checked the reasons below, in exact arithmetic."
    return termination_sentence(analysis) if subject.state == "unknown" else ""


def trace_of(analysis: Analysis, derivation: Derivation, locate: Locate) -> Json:
    """The view's `trace`, for any run."""
    proof = [
        {"parent": parent, "rule": rule, "sequent": f"⊢ {', '.join(formulas)}", "step": step}
        for parent, rule, formulas, step in sequents(analysis, derivation) or ()
    ]
    data = trace_data(analysis, derivation, locate, MOST_STEPS)
    chart, picture = chart_picture(analysis, derivation), token_picture(analysis, derivation)
    return {**data, "chart": chart, "picture": picture, "sequents": proof}


def _safety(analysis: Analysis, subject: Subject, locate: Locate) -> Json:
    fixpoint = analysis.advice.fixpoint
    facts = fixpoint.facts if fixpoint else ()
    levels = [
        {
            "level": level,
            "facts": [
                {
                    "fact": analysis.fact_text(f.atoms),
                    "clause": clause_data(analysis, f.clause, locate),
                }
                for f in group
            ],
        }
        for level, group in groupby(facts[:MOST_FACTS], key=lambda fact: fact.level)
    ]
    cut = f"Only the first {MOST_FACTS} facts are shown." if len(facts) > MOST_FACTS else None
    has_gaps = fixpoint is not None and len(levels) < fixpoint.steps
    gaps = "A level is left out when later facts subsume all of its own." if has_gaps else None
    return {
        "reasons": reasons(analysis, subject),
        "termination": termination_sentence(analysis),
        "levels": levels,
        "note": fixpoint_note(analysis) or cut or gaps,
    }
