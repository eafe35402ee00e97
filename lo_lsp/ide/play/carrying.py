"""A run carried over an edit: which clause and which variable of the new text each step means."""

from __future__ import annotations

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable, Iterator

from lo_lsp.semantics.logic.rules import is_target
from lo_lsp.semantics.play.position import Position
from lo_lsp.semantics.play.replay import Cue
from lo_lsp.syntax.spec import Spec

Likeness = Callable[[Spec, int], Hashable]

_LIKENESSES: tuple[Likeness, ...] = (
    lambda spec, n: (spec.clauses[n].label, spec.program.clauses[n]),
    lambda spec, n: spec.clauses[n].label,
    lambda spec, n: spec.program.clauses[n],
    lambda spec, n: spec.program.clauses[n].head,
    lambda spec, n: spec.program.clauses[n].body,
)
"""Ways to tell that a clause is one from before the edit, the surest first."""


def carried_query(old: Spec, query: int, new: Spec) -> int:
    """The same goal, or else the one that stands where it did. `new` must have one."""
    queries, wanted = new.program.queries, old.program.queries[query]
    return min(range(len(queries)), key=lambda n: (queries[n] != wanted, abs(n - query)))


def carried_script(old: Spec, position: Position, new: Spec) -> Iterator[Cue | None]:
    """It ends before the first step whose clause is gone."""
    clauses = _same_clauses(old, new)
    for move in (each.move for each in position.history()[1:]):
        if move is None:
            yield None
        elif (clause := clauses.get(move.rule.clause)) is None:
            return
        elif old.program.clauses[move.rule.clause] == new.program.clauses[clause]:
            yield Cue(clause, dict(enumerate(move.values)))
        else:
            values = dict(zip(_variables(old, move.rule.clause), move.values, strict=True))
            variables = enumerate(_variables(new, clause))
            yield Cue(clause, {n: values[name] for n, name in variables if name in values})


def _same_clauses(old: Spec, new: Spec) -> dict[int, int]:
    pairs: dict[int, int] = {}
    before, after = list(range(len(old.clauses))), list(range(len(new.clauses)))
    for likeness in _LIKENESSES:
        alike: dict[Hashable, deque[int]] = defaultdict(deque)
        for n in after:
            alike[likeness(new, n), _role(new, n)].append(n)
        for n in before:
            if (key := likeness(old, n)) is not None and (found := alike[key, _role(old, n)]):
                pairs[n] = found.popleft()
        taken = set(pairs.values())
        before, after = [n for n in before if n not in pairs], [n for n in after if n not in taken]
    if [_role(old, n) for n in before] == [_role(new, n) for n in after]:
        pairs.update(zip(before, after, strict=True))
    return pairs


def _role(spec: Spec, clause: int) -> Hashable:
    return spec.program.clauses[clause].kind, is_target(spec.program.clauses[clause])


def _variables(spec: Spec, clause: int) -> Iterator[tuple[str, int]]:
    """Each with how many before it have its name, as every `_` does."""
    seen: Counter[str] = Counter()
    for name in spec.clauses[clause].variables[: spec.program.clauses[clause].variable_count]:
        yield name, seen[name]
        seen[name] += 1
