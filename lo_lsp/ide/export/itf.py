"""A run in Apalache's Informal Trace Format, with a variable for each predicate of the spec.

The rule of each step and its values stand where Quint puts them for model-based testing.
"""

from __future__ import annotations

import json
import re
from collections import Counter
from itertools import takewhile

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.derivation import Derivation
from lo_lsp.ide.export.data import Json
from lo_lsp.semantics.logic.formulas import (
    Atom,
    Multiset,
    Predicate,
    Program,
    Term,
    is_persistent,
    predicate_of,
    written_name,
)
from lo_lsp.semantics.logic.rules import written_atoms
from lo_lsp.semantics.logic.trace import Firing
from lo_lsp.syntax.names import name_text

ACTION, PICKS = "mbt::actionTaken", "mbt::nondetPicks"
_NOT_PICKED = {"tag": "None", "value": {"#tup": []}}
_PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]*")


def itf_trace(analysis: Analysis, derivation: Derivation) -> str:
    """ITF has no branches, so after a `&` it follows the first."""
    spec, firings = analysis.spec, [step.firing for step in derivation.steps]
    path = list(takewhile(lambda firing: firing.after, firings))
    variables = _variables(spec.program)
    pickable = (name for firing in path for name in spec.clauses[firing.clause].variables)
    unpicked: Json = {name: _NOT_PICKED for name in pickable if name != "_"}

    def rule(firing: Firing) -> str:
        return spec.clauses[firing.clause].label or analysis.clause_name(firing.clause)

    def picks(firing: Firing) -> Json:
        values = zip(spec.clauses[firing.clause].variables, firing.values, strict=False)
        some = {v: {"tag": "Some", "value": _value(derivation, x)} for v, x in values if v != "_"}
        return {**unpicked, **some}

    moments = [(start, "init", unpicked) for start in derivation.starts[:1]]
    moments += [(firing.after[0], rule(firing), picks(firing)) for firing in path]
    meta = {"format": "ITF", "description": f"A run of {analysis.goal_text(derivation.query)}"}
    if derivation.is_branching:
        meta["description"] += ", along the first of its branches"
    if len(path) < len(firings):
        meta["property"] = rule(firings[len(path)])
    states = [
        {
            "#meta": {"index": index},
            **_state(derivation, variables, atoms),
            ACTION: action,
            PICKS: picked,
        }
        for index, (atoms, action, picked) in enumerate(moments)
    ]
    trace = {"#meta": meta, "vars": [*variables.values(), ACTION, PICKS], "states": states}
    return json.dumps(trace, ensure_ascii=False)


def _variables(program: Program) -> dict[Predicate, str]:
    """A name that needs quotes keeps them, so none can begin with `#` or be taken for Quint's."""
    bodies = [*(query.goal for query in program.queries), *(c.body for c in program.clauses)]
    atoms = [copies.atom for body in bodies for copies in written_atoms(body)]
    atoms += [a for c in program.clauses for each in c.broadcasts for a, _ in each.body]
    names = {p: name_text(written_name(p[0])) for p in sorted(set(map(predicate_of, atoms)))}
    uses = Counter(names.values())
    return {p: name if uses[name] == 1 else f"{name}/{p[1]}" for p, name in names.items()}


def _state(derivation: Derivation, variables: dict[Predicate, str], atoms: Multiset) -> Json:
    held: dict[Predicate, list[tuple[Atom, int]]] = {predicate: [] for predicate in variables}
    for atom, count in atoms:
        held[predicate_of(atom)].append((atom, count))
    state: Json = {}
    for predicate, items in held.items():
        rows = [(_arguments(derivation, atom), {"#bigint": str(count)}) for atom, count in items]
        value: object
        if is_persistent(predicate):
            value = {"#set": [arguments for arguments, _ in rows]} if predicate[1] else bool(rows)
        else:
            value = {"#map": rows} if predicate[1] else rows[0][1] if rows else {"#bigint": "0"}
        state[variables[predicate]] = value
    return state


def _arguments(derivation: Derivation, compound: Atom) -> Json:
    return {"#tup": [_value(derivation, argument) for argument in compound[1:]]}


def _value(derivation: Derivation, term: Term) -> object:
    if isinstance(term, tuple):
        return {"tag": term[0], "value": _arguments(derivation, term)}
    if isinstance(term, int):
        return derivation.name(term)
    return {"#bigint": term} if _PLAIN_INTEGER.fullmatch(term) else term
