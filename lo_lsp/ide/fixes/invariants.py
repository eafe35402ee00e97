"""Proved invariants as statements: a label, a comment in plain words, and their effect."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, count
from textwrap import wrap
from typing import NamedTuple

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.fixes.invariant_words import described, exclusion, label_for, names_for
from lo_lsp.ide.wording import code, counted
from lo_lsp.semantics.advice.offers import Strengthening
from lo_lsp.semantics.advice.watches import watches
from lo_lsp.semantics.evidence import Situation
from lo_lsp.semantics.logic.multisets import variable_uses
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.printer import (
    atom_text,
    conditions_text,
    multiset_text,
    name_text,
    variable_name,
)
from lo_lsp.syntax.rewrite import insert_after_clause
from lo_lsp.syntax.source import Diagnostic, Fix, Severity
from lo_lsp.syntax.statement_layout import LINE_WIDTH

MOST_NAMED = 3


class Offer(NamedTuple):
    title: str
    lines: list[str]
    strengthening: Strengthening


def offers(analysis: Analysis) -> Iterator[Offer]:
    advice = analysis.advice
    for each in advice.invariants:
        if len(each.invariants) == 1:
            title = f"Add invariant {code(invariant_text(analysis, each.invariants[0]), 80)}"
        else:
            title = f"Add {len(each.invariants)} invariants: {exclusion(each.invariants, code)}"
        yield _offer(analysis, title, each)
    if best := advice.best_set:
        yield _offer(analysis, f"Add the best {len(best.invariants)} invariants at once", best)


def invariants_hint(document: Document, analysis: Analysis) -> Diagnostic | None:
    """On the first goal. The statements go below the last property or invariant."""
    found = list(offers(analysis))
    checks = {each.index for each in analysis.subjects if each.kind in ("property", "invariant")}
    checks -= {watch.clause for watch in watches(analysis.spec.program)}
    if not found or not checks:
        return None
    fixes = [Fix(o.title, insert_after_clause(document, max(checks), o.lines)) for o in found]
    goal = next(subject for subject in analysis.subjects if subject.kind == "goal")
    effects = [offer.strengthening for offer in found]
    best = _effect(min(effects, key=lambda each: (not each.settles, each.facts_after or 1e99)))
    message = f"Proved invariants are available as quick-fixes{best}."
    span = analysis.span(goal)
    return Diagnostic("invariants-available", Severity.HINT, span, message, fixes=tuple(fixes))


def _offer(analysis: Analysis, title: str, strengthening: Strengthening) -> Offer:
    lines = list(_statements(analysis, strengthening.invariants))
    return Offer(title + _effect(strengthening), lines, strengthening)


def _effect(strengthening: Strengthening) -> str:
    before, after = strengthening.facts_before, strengthening.facts_after
    if strengthening.settles:
        return " (settles the verdict)"
    if after is None:
        return ""
    start = "too large to finish" if before is None else f"{before:,}"
    return f" (fixpoint {start} → {counted(after, 'fact')})"


def _statements(analysis: Analysis, invariants: tuple[Situation, ...]) -> Iterator[str]:
    spelling = analysis.spelling
    taken = {origin.label for origin in (*analysis.spec.clauses, *analysis.spec.queries)}
    if sentence := exclusion(invariants):
        yield from (f"% {line}" for line in wrap(f"Any {sentence}.", LINE_WIDTH - 2))
    for invariant in invariants:
        stem = label_for(invariant)
        labels = chain([stem], (f"{stem}_{number}" for number in count(2)))
        label = next(label for label in labels if label not in taken)
        taken.add(label)
        if not sentence:
            yield f"% {described(invariant, spelling)}"
        clause = invariant_text(analysis, invariant, f" {spelling.arrow} {spelling.top}")
        yield f"invariant {name_text(label)}: {clause}."


def invariant_text(analysis: Analysis, invariant: Situation, body: str = "") -> str:
    atoms, comparisons, absences = invariant
    names, spelling = names_for(invariant), analysis.spelling
    # `m(X, Y) | m(X, Z)` shows better than `m(X, _) | m(X, _)` that the two need not be equal.
    if len({atom_text(atom, names) for atom, _ in atoms}) < len(atoms) and not absences:
        names = variable_name if len(variable_uses(atoms)) <= MOST_NAMED else names
    head = multiset_text(atoms, names, spelling, expand=all(count <= 2 for _, count in atoms))
    conditions = conditions_text(comparisons, absences, names, spelling)
    return f"{head}{body} when {conditions}" if conditions else head + body
