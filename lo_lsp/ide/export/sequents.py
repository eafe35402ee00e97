"""A derivation as the paper's sequent proof, with each right rule spelled out."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.derivation import Derivation
from lo_lsp.ide.export.remarks import broadcasts
from lo_lsp.semantics.logic.formulas import Copies, Forall, Goal, Multiset, One, Par, Term, With
from lo_lsp.semantics.logic.rules import branch_count
from lo_lsp.semantics.logic.step import rewrite
from lo_lsp.semantics.logic.terms import instance
from lo_lsp.semantics.logic.trace import Firing
from lo_lsp.syntax.printer import UNICODE, goal_text

MOST_SEQUENTS = 3000


class Sequent(NamedTuple):
    parent: int | None
    rule: str
    """`bc`, a connective for its right rule, or `…` for where the run does not go on."""
    formulas: tuple[str, ...]
    step: int | None


class _Open(NamedTuple):
    parent: int | None
    atoms: Multiset
    goals: tuple[Goal | One, ...]
    variables: Sequence[str]
    values: Sequence[Term]
    named: frozenset[int]
    """The variables that already stand for their values. The others are still under a `forall`."""
    wanted: int | None
    """On a single path, which of the branches still ahead it follows."""


def sequents(analysis: Analysis, derivation: Derivation) -> list[Sequent] | None:
    """In pre-order from the root. None for a proof that is too large to be read this way."""
    spec, proof = analysis.spec, derivation.proof
    goal, variables = (
        spec.program.queries[derivation.query].goal,
        spec.queries[derivation.query].variables,
    )
    pending = [_Open(None, (), (goal,), variables, proof.values, frozenset(), proof.branch)]
    taken = 0
    found: list[Sequent] = []
    while pending and len(found) <= MOST_SEQUENTS:
        current = _absorbed(pending.pop())
        parent, formulas = current.parent, _formulas(derivation, current)
        current = current._replace(parent=len(found))
        is_open = not current.goals and taken == len(derivation.steps)
        if current.wanted == _NOT_FOLLOWED or is_open:
            found.append(Sequent(parent, "…", formulas, None))
        elif current.goals:
            rule, premises = _right_rule(current)
            found.append(Sequent(parent, rule, formulas, None))
            pending += reversed(premises)
        else:
            firing = derivation.steps[taken].firing
            found.append(Sequent(parent, "bc", formulas, taken))
            body, variables = (
                spec.program.clauses[firing.clause].body,
                spec.clauses[firing.clause].variables,
            )
            named = frozenset(range(len(variables))) - frozenset(firing.fresh)
            context, wanted = _context(firing), proof.steps[taken].branch
            pending.append(
                _Open(current.parent, context, (body,), variables, firing.values, named, wanted)
            )
            taken += 1
    return None if pending else found


_NOT_FOLLOWED = -1


def _context(firing: Firing) -> Multiset:
    """The state that the body is added to."""
    state = rewrite(firing.before, firing.consumed, ())
    for taken, made in broadcasts(firing):
        state = rewrite(state, taken, made)
    return state


def _absorbed(sequent: _Open) -> _Open:
    """With the atoms among its goals moved to its atoms."""
    new = [
        (instance(g.atom, sequent.values), g.count) for g in sequent.goals if isinstance(g, Copies)
    ]
    goals = tuple(goal for goal in sequent.goals if not isinstance(goal, Copies))
    return sequent._replace(atoms=rewrite(sequent.atoms, (), tuple(new)), goals=goals)


def _right_rule(sequent: _Open) -> tuple[str, list[_Open]]:
    goal, *rest = sequent.goals
    if isinstance(goal, One):
        return UNICODE.one, []
    if isinstance(goal, Forall):
        named = sequent.named | frozenset(goal.variables)
        return UNICODE.forall, [sequent._replace(goals=(goal.body, *rest), named=named)]
    if isinstance(goal, Par):
        rule = UNICODE.par if goal.parts else UNICODE.bot
        return rule, [sequent._replace(goals=(*goal.parts, *rest))]
    assert isinstance(goal, With)
    premises, before = [], 0
    for part in goal.parts:
        branches = branch_count(Par((part, *(g for g in rest if not isinstance(g, One)))))
        wanted = sequent.wanted
        if wanted is not None and branches:
            wanted = wanted - before if before <= wanted < before + branches else _NOT_FOLLOWED
        premises.append(sequent._replace(goals=(part, *rest), wanted=wanted))
        before += branches
    return "&" if goal.parts else UNICODE.top, premises


def _formulas(derivation: Derivation, sequent: _Open) -> tuple[str, ...]:
    def name(variable: int) -> str:
        if variable in sequent.named:
            return derivation.term(sequent.values[variable])
        return sequent.variables[variable]

    atoms = [derivation.state((item,)) for item in sequent.atoms]
    return (*(goal_text(goal, name, UNICODE) for goal in sequent.goals), *atoms)
