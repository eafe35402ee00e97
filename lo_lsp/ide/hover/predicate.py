"""The hover on a predicate: who produces and consumes it, and the fixpoint facts that hold it."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.hover.markdown import block, bullets
from lo_lsp.ide.termination import fixpoint_note
from lo_lsp.ide.wording import code, counted, listed
from lo_lsp.semantics.logic.formulas import Atom, Clause, Predicate, is_persistent, predicate_of
from lo_lsp.semantics.logic.rules import written_atoms
from lo_lsp.semantics.report import Derived, Fixpoint
from lo_lsp.syntax.printer import predicate_text

MOST_CLAUSES = 5
MOST_FACTS = 8
LONGEST_CHAIN = 10


def predicate_sections(analysis: Analysis, predicate: Predicate) -> list[str]:
    program = analysis.spec.program
    taken = "Read" if is_persistent(predicate) else "Consumed"
    users: dict[str, list[int]] = {"Produced": [], taken: []}
    for index, clause in enumerate(program.clauses):
        for verb, atoms in _uses(clause, taken):
            if predicate in map(predicate_of, atoms):
                users.setdefault(verb, []).append(index)
    starts = [
        code(analysis.goal_text(index), 60)
        for index, query in enumerate(program.queries)
        if any(predicate_of(copies.atom) == predicate for copies in written_atoms(query.goal))
    ]
    noun = "Persistent fact" if is_persistent(predicate) else "Predicate"
    heading = f"**{noun}** {code(predicate_text(predicate))}"
    return [
        f"{heading}, there from the start in {listed(starts, 3)}" if starts else heading,
        *(line for verb, clauses in users.items() for line in _clauses(analysis, verb, clauses)),
        *_facts(analysis, predicate),
    ]


def _uses(clause: Clause, taken: str) -> Iterator[tuple[str, list[Atom]]]:
    broadcast = [atom for each in clause.broadcasts for atom, _ in each.body]
    yield "Produced", [each.atom for each in written_atoms(clause.body)] + broadcast
    yield "Looked for" if clause.kind == "reachable" else taken, [atom for atom, _ in clause.head]
    yield "Required absent", [each.atom for each in clause.absences]
    yield "Rewritten", [each.atom for each in clause.broadcasts]


def _clauses(analysis: Analysis, verb: str, clauses: list[int]) -> list[str]:
    if not clauses:
        return [f"{verb} by no clause."]
    lines = [
        f"{analysis.clause_name(n)}: {analysis.clause_text(n)}." for n in clauses[:MOST_CLAUSES]
    ]
    if len(clauses) > MOST_CLAUSES:
        lines.append(f"% and {len(clauses) - MOST_CLAUSES:,} more")
    return [f"{verb} by:", block("\n".join(lines))]


def _facts(analysis: Analysis, predicate: Predicate) -> list[str]:
    fixpoint, note = analysis.advice.fixpoint, fixpoint_note(analysis)
    if fixpoint is None:
        return []
    facts = [f for f in fixpoint.facts if any(predicate_of(a) == predicate for a, _ in f.atoms)]
    if not facts:
        return [note or "No fact of the fixpoint holds it, so it helps reach no property."]
    lines = [
        f"{code(analysis.fact_text(fact.atoms))} by {_chain(analysis, fixpoint, fact)}"
        for fact in facts[:MOST_FACTS]
    ]
    if len(facts) > MOST_FACTS:
        lines.append(f"and {len(facts) - MOST_FACTS:,} more")
    intro = f"In {counted(len(facts), 'fact')} of the fixpoint, each with its run to a property:"
    return [intro, bullets(lines), *([note] if note else [])]


def _chain(analysis: Analysis, fixpoint: Fixpoint, fact: Derived, depth: int = 0) -> str:
    """The clauses that lead from the fact to a property, with `&` as branches in parentheses."""
    clauses = [fact.clause]
    while len(fact.parents) == 1:
        fact = fixpoint.history[fact.parents[0]]
        clauses.append(fact.clause)
    names = []
    for clause, run in groupby(clauses):
        times = len(list(run))
        names.append(code(analysis.clause_name(clause), 40) + (f" ×{times}" if times > 1 else ""))
    if len(names) > LONGEST_CHAIN:
        names[LONGEST_CHAIN // 2 : -LONGEST_CHAIN // 2] = ["…"]
    if fact.parents:
        parents = [fixpoint.history[index] for index in fact.parents[:4]]
        branches = [_chain(analysis, fixpoint, p, depth + 1) if depth < 2 else "…" for p in parents]
        names.append(f"({' & '.join(branches)}{' & …' if len(fact.parents) > 4 else ''})")
    return " → ".join(names)
