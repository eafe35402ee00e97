"""A derivation as JSON values, in the shape that docs/protocol.md describes."""

from __future__ import annotations

import json
from collections.abc import Callable

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.derivation import Derivation, ShownStep, change
from lo_lsp.ide.export.remarks import broadcasts, changing_predicates, conditions, name_order
from lo_lsp.semantics.logic.formulas import Multiset, predicate_of

Json = dict[str, object]
Locate = Callable[[int], Json]
"""The keys that say where a clause is, which depend on who reads them."""


def clause_data(analysis: Analysis, clause: int, locate: Locate) -> Json:
    text = analysis.clause_text(clause)
    return {"name": analysis.clause_name(clause), "text": text, **locate(clause)}


def json_trace(analysis: Analysis, derivation: Derivation) -> str:
    def line(clause: int) -> Json:
        return {"line": analysis.lines.place_of(analysis.spec.clauses[clause].span.start)[0]}

    return json.dumps(trace_data(analysis, derivation, line), indent=2, ensure_ascii=False)


def trace_data(
    analysis: Analysis, derivation: Derivation, locate: Locate, most_steps: int | None = None
) -> Json:
    steps = derivation.steps[:most_steps]
    clauses = {n: clause_data(analysis, n, locate) for n in {s.firing.clause for s in steps}}

    def state(atoms: Multiset) -> list[Json]:
        return [{"atom": derivation.atom(atom), "count": count} for atom, count in atoms]

    def step_data(step: ShownStep) -> Json:
        firing = step.firing
        taken, read, given = change(firing.consumed, firing.produced)
        variables = analysis.spec.clauses[firing.clause].variables
        return {
            "number": step.number,
            "parent": firing.parent,
            "branch": firing.branch,
            "path": list(step.path),
            "clause": clauses[firing.clause],
            "bindings": [
                {"variable": name, "value": derivation.term(value), "fresh": n in firing.fresh}
                for n, (name, value) in enumerate(zip(variables, firing.values, strict=False))
            ],
            "before": state(firing.before),
            "consumed": state(firing.consumed),
            "produced": list(map(state, firing.produced)),
            "after": list(map(state, firing.after)),
            "taken": state(taken),
            "read": state(read),
            "given": list(map(state, given)),
            "conditions": conditions(derivation, firing),
            "rewritten": [
                {"from": state(old), "to": state(new)} for old, new in broadcasts(firing)
            ],
        }

    changing = changing_predicates(derivation)
    held = dict.fromkeys(atom for step in steps for atom, _ in step.firing.before)
    return {
        "goal": analysis.goal_text(derivation.query),
        "statement": derivation.statement,
        "length": derivation.length,
        "starts": list(map(state, derivation.starts)),
        "steps": list(map(step_data, steps)),
        "omitted": len(derivation.steps) - len(steps),
        "order": name_order(derivation),
        "constant": [derivation.atom(a) for a in held if predicate_of(a) not in changing],
    }
