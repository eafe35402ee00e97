"""Proved invariants as statements: a label, a comment in plain words, and their effect."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, count
from typing import NamedTuple

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.wording import code, counted, listed
from lo_lsp.semantics.logic.formulas import Multiset
from lo_lsp.semantics.logic.multisets import size, variable_uses
from lo_lsp.semantics.report import Strengthening
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.printer import atom_text, name_text, variable_name
from lo_lsp.syntax.rewrite import insert_after_clause
from lo_lsp.syntax.source import Diagnostic, Fix, Severity


class Offer(NamedTuple):
    title: str
    lines: list[str]
    strengthening: Strengthening


def offers(analysis: Analysis) -> Iterator[Offer]:
    advice = analysis.advice
    for each in (*advice.invariants, *([advice.best_set] if advice.best_set else [])):
        if len(each.heads) == 1:
            title = f"Add invariant {code(analysis.fact_text(each.heads[0]), 80)}"
        else:
            title = f"Add the best {len(each.heads)} invariants at once"
        yield Offer(f"{title} ({_effect(each)})", list(_statements(analysis, each)), each)


def invariants_hint(document: Document, analysis: Analysis) -> Diagnostic | None:
    """On the first goal. The statements go below the last property or invariant."""
    found = list(offers(analysis))
    last = max((each.index for each in analysis.subjects if not each.is_query), default=None)
    if not found or last is None:
        return None
    fixes = tuple(
        Fix(each.title, insert_after_clause(document, last, each.lines)) for each in found
    )
    goal = next(subject for subject in analysis.subjects if subject.kind == "goal")
    best = _effect(min((each.strengthening for each in found), key=lambda s: s.facts_after or 1e99))
    message = f"Proved invariants are available as quick-fixes ({best})."
    return Diagnostic(
        "invariants-available", Severity.HINT, analysis.span(goal), message, fixes=fixes
    )


def _effect(strengthening: Strengthening) -> str:
    before, after = strengthening.facts_before, strengthening.facts_after
    if after is None:
        return "proved; its effect on the fixpoint was not measured"
    if before is None:
        return f"fixpoint too large to finish → {counted(after, 'fact')}"
    return f"fixpoint {before:,} → {counted(after, 'fact')}"


def _statements(analysis: Analysis, strengthening: Strengthening) -> Iterator[str]:
    spelling = analysis.spelling
    taken = {origin.label for origin in (*analysis.spec.clauses, *analysis.spec.queries)}
    for head in strengthening.heads:
        stem, comment = _described(head)
        labels = chain([stem], (f"{stem}_{number}" for number in count(2)))
        label = next(label for label in labels if label not in taken)
        taken.add(label)
        yield f"% {comment}"
        clause = f"{analysis.fact_text(head)} {spelling.arrow} {spelling.top}"
        yield f"invariant {name_text(label)}: {clause}."


def _described(head: Multiset) -> tuple[str, str]:
    """A label and a comment."""
    uses = variable_uses(head)
    shared = [variable_name(variable) for variable, times in uses.items() if times > 1]
    shapes: dict[str, int] = {}
    for atom, copies in head:
        shape = atom_text(atom, lambda v: variable_name(v) if uses[v] > 1 else "_")
        shapes[shape] = shapes.get(shape, 0) + copies
    scope = f"For each {listed(shared)}, there" if shared else "There"
    names = list(dict.fromkeys(str(atom[0]) for atom, _ in head))
    if len(shapes) > 1:
        parts = [shape if n == 1 else f"{n} {shape}" for shape, n in shapes.items()]
        comment = f"{scope} is no state with {listed(parts)} together."
        return f"never_{'_with_'.join(names[:3])}", comment
    most, (shape,) = size(head) - 1, shapes
    if most == 0:
        return f"no_{names[0]}", f"{scope} is never any {shape}."
    if most == 1:
        return f"one_{names[0]}", f"{scope} is at most one {shape}."
    return f"at_most_{most}_{names[0]}", f"{scope} are at most {most} {shape}."
